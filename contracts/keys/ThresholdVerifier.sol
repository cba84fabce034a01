// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts from `bytes` here read its leading bytes on purpose.
// forge-lint: disable-start(unsafe-typecast)

import {IKeyVerifier, KeySignature} from "./KeySignature.sol";

/// @title Verifies that M of N keys signed (ERC-7913)
/// @notice The key is `uint8(M)` and then the members' 20-byte ids, in rising order. The proof is exactly M of
///
///     uint8(the member's position) ‖ uint16(signature.length) ‖ signature
///
/// in rising order of position. Each signature is of the same digest, and of any kind that `KeySignature` knows.
/// @dev Members are distinct as ids. Nothing on chain can tell that one person holds two of them.
contract ThresholdVerifier is IKeyVerifier {
    bytes4 private constant INVALID = 0xffffffff;
    uint256 private constant ID_LENGTH = 20;
    /// @dev The position (1 byte) and the length (2 bytes).
    uint256 private constant ENTRY_HEADER = 3;

    /// @inheritdoc IKeyVerifier
    function verify(bytes calldata key, bytes32 digest, bytes calldata proof) external view returns (bytes4) {
        if (key.length % ID_LENGTH != 1 || key[0] == 0 || !_rises(key[1:])) return INVALID;
        return _allSigned(uint8(key[0]), key[1:], digest, proof) ? this.verify.selector : INVALID;
    }

    /// @dev Rising from zero keeps out a repeated member, and the zero id, for which any bad signature passes.
    function _rises(bytes calldata members) private pure returns (bool) {
        bytes20 previous;
        for (uint256 at; at < members.length; at += ID_LENGTH) {
            bytes20 member = bytes20(members[at:]);
            if (member <= previous) return false;
            previous = member;
        }
        return true;
    }

    function _allSigned(uint256 threshold, bytes calldata members, bytes32 digest, bytes calldata proof)
        private
        view
        returns (bool valid)
    {
        valid = true;
        uint256 firstUnused;
        for (; threshold != 0; --threshold) {
            if (proof.length < ENTRY_HEADER) return false;
            uint256 at = uint8(proof[0]) * ID_LENGTH;
            uint256 end = ENTRY_HEADER + uint16(bytes2(proof[1:]));
            if (at < firstUnused || at >= members.length || end > proof.length) return false;
            firstUnused = at + ID_LENGTH;

            // Goes on after a bad signature, so that a stub costs what a real one does and estimates hold.
            if (!KeySignature.isValid(address(bytes20(members[at:])), digest, proof[ENTRY_HEADER:end])) valid = false;
            proof = proof[end:];
        }
        return valid && proof.length == 0;
    }
}
// forge-lint: disable-end(unsafe-typecast)
