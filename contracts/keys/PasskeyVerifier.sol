// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts from `bytes` here read its leading bytes on purpose.
// forge-lint: disable-start(unsafe-typecast)

import {P256} from "openzeppelin/utils/cryptography/P256.sol";
import {Base64} from "solady/utils/Base64.sol";
import {IKeyVerifier} from "./KeySignature.sol";

/// @title Verifies a passkey's WebAuthn assertion (ERC-7913)
/// @notice The key is the P-256 point `x ‖ y`. The proof is
///
///     route ‖ r ‖ s ‖ uint16(typeAt) ‖ uint16(challengeAt) ‖ uint16(authenticatorData.length)
///           ‖ authenticatorData ‖ clientDataJSON
///
/// where `route` is 1 for the precompile at 0x100 and 0 for Solidity, `s` is low, and `typeAt` and `challengeAt`
/// say where those fields begin in the JSON. The challenge is the digest, and the user must have been verified.
///
/// The origin and the relying party are not checked: the authenticator uses a credential for its own only.
/// Nor is the counter, which needs state, and which synced passkeys leave at zero.
/// @dev The proof picks the route because looking for a precompile that is missing breaks ERC-7562. That also
/// rules out Solady's `WebAuthn`, and OpenZeppelin's, which both look.
contract PasskeyVerifier is IKeyVerifier {
    bytes4 private constant INVALID = 0xffffffff;
    bytes1 private constant BY_SOLIDITY = 0x00;
    bytes1 private constant BY_PRECOMPILE = 0x01;

    /// @dev Where the proof's fields begin.
    uint256 private constant R = 1;
    uint256 private constant S = 33;
    uint256 private constant TYPE_AT = 65;
    uint256 private constant CHALLENGE_AT = 67;
    uint256 private constant AUTHENTICATOR_LENGTH = 69;
    uint256 private constant AUTHENTICATOR_DATA = 71;

    /// @dev Authenticator data is the relying party's hash (32 bytes), flags (1), a counter (4), and extensions.
    uint256 private constant FLAGS = 32;
    uint256 private constant MIN_AUTHENTICATOR_LENGTH = 37;
    bytes1 private constant PRESENT_AND_VERIFIED = 0x05;
    bytes1 private constant MAY_BE_BACKED_UP = 0x08;
    bytes1 private constant BACKED_UP = 0x10;

    /// @inheritdoc IKeyVerifier
    /// @dev Reverts if the proof asks for the precompile on a chain without it.
    function verify(bytes calldata key, bytes32 digest, bytes calldata proof) external view returns (bytes4) {
        if (key.length != 64 || proof.length < AUTHENTICATOR_DATA) return INVALID;
        uint256 clientStart = AUTHENTICATOR_DATA + uint16(bytes2(proof[AUTHENTICATOR_LENGTH:]));
        if (clientStart < AUTHENTICATOR_DATA + MIN_AUTHENTICATOR_LENGTH || clientStart > proof.length) return INVALID;
        bytes calldata authenticatorData = proof[AUTHENTICATOR_DATA:clientStart];
        bytes calldata clientData = proof[clientStart:];

        // Every check runs, so that a stub signature costs what a real one does and estimates hold.
        bool signed = _isSigned(key, sha256(bytes.concat(authenticatorData, sha256(clientData))), proof);
        bool asked = _asksFor(digest, clientData, proof);
        bool verified = _hasVerifiedUser(authenticatorData[FLAGS]);
        return signed && asked && verified ? this.verify.selector : INVALID;
    }

    /// @dev Both routes refuse a high `s` and a key that is not on the curve.
    function _isSigned(bytes calldata key, bytes32 hash, bytes calldata proof) private view returns (bool) {
        (bytes32 r, bytes32 s) = (bytes32(proof[R:]), bytes32(proof[S:]));
        (bytes32 x, bytes32 y) = (bytes32(key), bytes32(key[32:]));
        if (proof[0] == BY_PRECOMPILE) return P256.verifyNative(hash, r, s, x, y);
        return proof[0] == BY_SOLIDITY && P256.verifySolidity(hash, r, s, x, y);
    }

    /// @dev Neither field can hide inside another's value, where its quotes would be escaped.
    function _asksFor(bytes32 digest, bytes calldata clientData, bytes calldata proof) private pure returns (bool) {
        string memory challenge = Base64.encode({data: abi.encode(digest), fileSafe: true, noPadding: true});
        bool isAssertion = _holds(clientData, bytes2(proof[TYPE_AT:]), '"type":"webauthn.get"');
        bool isForDigest =
            _holds(clientData, bytes2(proof[CHALLENGE_AT:]), abi.encodePacked('"challenge":"', challenge, '"'));
        return isAssertion && isForDigest;
    }

    function _holds(bytes calldata text, bytes2 position, bytes memory part) private pure returns (bool) {
        uint256 start = uint16(position);
        uint256 end = start + part.length;
        return end <= text.length && keccak256(text[start:end]) == keccak256(part);
    }

    /// @dev WebAuthn also has verifiers refuse a credential that is backed up though it may not be.
    function _hasVerifiedUser(bytes1 flags) private pure returns (bool) {
        return
            flags & PRESENT_AND_VERIFIED == PRESENT_AND_VERIFIED && flags & (MAY_BE_BACKED_UP | BACKED_UP) != BACKED_UP;
    }
}
// forge-lint: disable-end(unsafe-typecast)
