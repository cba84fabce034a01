// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts here cut 48-byte numbers into the two words that the precompiles take.
// forge-lint: disable-start(unsafe-typecast)

/// @title BLS signatures over the EIP-2537 precompiles, which do all the arithmetic
/// @notice The suite is the IETF draft's with short signatures and message augmentation: a signature is a point of
/// G1, a key is a point of G2, and a key signs its own encoding before each message. That is what stops a rogue key,
/// made from others' keys to cancel them in a sum. Both are in the usual uncompressed form, of 96 and 192 bytes, since
/// a square root would cost more gas than the bytes that it saves.
/// @dev The pairing precompile refuses points off the curve or outside the subgroup, and burns all gas when it does.
/// It takes the point at infinity, for which any claim holds, so that is refused here.
library Bls12381 {
    uint256 internal constant SIGNATURE_LENGTH = 96;
    uint256 internal constant KEY_LENGTH = 192;

    bytes private constant SUITE = "BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_AUG_";
    bytes private constant MINUS_GENERATOR = hex"13e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7e"
        hex"024aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8"
        hex"13fa4d4a0ad8b1ce186ed5061789213d993923066dddaf1040bc3ff59f825c78df74f2d75467e25e0f55f8a00fa030ed"
        hex"0d1b3cc2c7027888be51d9ef691d77bcb679afda66c73f17f9ee3837a55024f78c71363275a75d75d86bab79f74782aa";
    /// @dev The field's modulus, in two words.
    uint256 private constant P_HIGH = 0x1a0111ea397fe69a4b1ba7b6434bacd7;
    uint256 private constant P_LOW = 0x64774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab;

    address private constant MODEXP = address(0x05);
    address private constant G1_ADD = address(0x0b);
    address private constant G2_MULTIPLY = address(0x0e);
    address private constant PAIRING = address(0x0f);
    address private constant MAP_TO_G1 = address(0x10);
    /// @dev A point of G1 and a point of G2, at two words a number.
    uint256 private constant PAIR_WORDS = 12;

    /// @notice The pairs of one check: the signature's first, and then one for each signed message.
    struct Claims {
        uint256[] words;
        bool hasInfinity;
    }

    error PrecompileFailed(address precompile);

    /// @notice Begins to check that `signature` is the sum of `count` signatures. Set each with `claim`.
    function open(bytes calldata signature, uint256 count) internal pure returns (Claims memory claims) {
        claims.words = new uint256[]((count + 1) * PAIR_WORDS);
        claims.hasInfinity = keccak256(signature) == keccak256(new bytes(SIGNATURE_LENGTH));
        _setPair(claims.words, 0, widen(signature), MINUS_GENERATOR);
    }

    /// @notice Claims that `key` signed `digest`.
    function claim(Claims memory claims, uint256 index, bytes memory key, bytes32 digest) internal view {
        if (_isInfinity(key)) claims.hasInfinity = true;
        _setPair(claims.words, index + 1, hashToG1(bytes.concat(_compress(key), digest), SUITE), key);
    }

    /// @notice Whether all the claims are true. Never on a chain without the precompiles.
    function hold(Claims memory claims) internal view returns (bool) {
        if (claims.hasInfinity) return false;
        (bool success, bytes memory answer) = PAIRING.staticcall(abi.encodePacked(claims.words));
        return success && uint256(bytes32(answer)) == 1;
    }

    /// @notice Whether `key` is a point of the subgroup, other than infinity.
    function isKey(bytes memory key) internal view returns (bool) {
        if (key.length != KEY_LENGTH || _isInfinity(key)) return false;
        uint256[] memory words = new uint256[](9);
        _setKey(words, 0, key);
        words[8] = 1;
        (bool success, bytes memory product) = G2_MULTIPLY.staticcall(abi.encodePacked(words));
        return success && product.length != 0;
    }

    /// @notice RFC 9380's `hash_to_curve` for BLS12381G1_XMD:SHA-256_SSWU_RO_.
    /// @dev The precompile clears the cofactor of each half, which comes to the same as clearing their sum's.
    function hashToG1(bytes memory message, bytes memory tag) internal view returns (uint256[4] memory) {
        // expand_message_xmd, for 128 bytes.
        tag = abi.encodePacked(tag, uint8(tag.length));
        bytes32 seed = sha256(abi.encodePacked(uint256(0), uint256(0), message, uint16(128), uint8(0), tag));
        bytes32[5] memory blocks;
        for (uint8 i = 1; i <= 4; ++i) {
            blocks[i] = sha256(abi.encodePacked(seed ^ blocks[i - 1], i, tag));
        }
        return add(_mapToG1(blocks[1], blocks[2]), _mapToG1(blocks[3], blocks[4]));
    }

    function add(uint256[4] memory a, uint256[4] memory b) internal view returns (uint256[4] memory) {
        return abi.decode(_ask(G1_ADD, abi.encode(a, b)), (uint256[4]));
    }

    /// @notice A signature as the precompiles take it.
    function widen(bytes calldata signature) internal pure returns (uint256[4] memory point) {
        point[0] = uint128(bytes16(signature[:16]));
        point[1] = uint256(bytes32(signature[16:48]));
        point[2] = uint128(bytes16(signature[48:64]));
        point[3] = uint256(bytes32(signature[64:96]));
    }

    function narrow(uint256[4] memory point) internal pure returns (bytes memory signature) {
        return abi.encodePacked(uint128(point[0]), point[1], uint128(point[2]), point[3]);
    }

    /// @dev Raising to the power of one reduces the 64 bytes to the field.
    function _mapToG1(bytes32 high, bytes32 low) private view returns (uint256[4] memory) {
        bytes memory lengths = abi.encode(64, 1, 64);
        bytes memory element = _ask(MODEXP, abi.encodePacked(lengths, high, low, uint8(1), P_HIGH, P_LOW));
        return abi.decode(_ask(MAP_TO_G1, element), (uint256[4]));
    }

    /// @dev The 96 bytes that the suite has a key sign: x, flagged as compressed and with the sign of y.
    function _compress(bytes memory key) private pure returns (bytes memory) {
        (uint256 high, uint256 low) = _number(key, 2);
        if (high | low == 0) (high, low) = _number(key, 3);
        uint256 halfLow = P_HIGH << 255 | P_LOW >> 1;
        bool isUpper = high > P_HIGH >> 1 || (high == P_HIGH >> 1 && low > halfLow);
        (uint256 first, uint256 second, uint256 third) = abi.decode(key, (uint256, uint256, uint256));
        return abi.encode(first | (isUpper ? 0xa0 << 248 : 0x80 << 248), second, third);
    }

    function _setPair(uint256[] memory words, uint256 index, uint256[4] memory point, bytes memory key) private pure {
        uint256 at = index * PAIR_WORDS;
        (words[at], words[at + 1], words[at + 2], words[at + 3]) = (point[0], point[1], point[2], point[3]);
        _setKey(words, at + 4, key);
    }

    /// @dev A key has each coordinate's imaginary part first, and the precompiles its real part.
    function _setKey(uint256[] memory words, uint256 at, bytes memory key) private pure {
        for (uint256 i; i < 4; ++i) {
            (words[at + 2 * i], words[at + 2 * i + 1]) = _number(key, i ^ 1);
        }
    }

    /// @dev One of a key's four 48-byte numbers. Solidity cannot slice memory.
    function _number(bytes memory key, uint256 index) private pure returns (uint256 high, uint256 low) {
        assembly ("memory-safe") {
            let at := add(add(key, 32), mul(index, 48))
            high := shr(128, mload(at))
            low := mload(add(at, 16))
        }
    }

    function _isInfinity(bytes memory key) private pure returns (bool) {
        return keccak256(key) == keccak256(new bytes(KEY_LENGTH));
    }

    function _ask(address precompile, bytes memory input) private view returns (bytes memory output) {
        bool success;
        (success, output) = precompile.staticcall(input);
        if (!success || output.length == 0) revert PrecompileFailed(precompile);
    }
}
// forge-lint: disable-end(unsafe-typecast)
