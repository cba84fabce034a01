// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts from `bytes` here read its leading bytes on purpose, and pad short input with zeros.
// forge-lint: disable-start(unsafe-typecast)

import {ECDSA} from "solady/utils/ECDSA.sol";

/// @notice A stateless contract that verifies one kind of key (ERC-7913).
interface IKeyVerifier {
    /// @return This function's selector if `proof` is `key`'s signature of `digest`.
    function verify(bytes calldata key, bytes32 digest, bytes calldata proof) external view returns (bytes4);
}

/// @notice A verifier that is also the ERC-4337 aggregator for its keys.
interface IAggregatingVerifier {
    /// @return This function's selector, to promise that `validateSignatures` checks each operation against
    /// the key that the operation carries.
    function aggregatesSignatures() external view returns (bytes4);
}

/// @notice A contract that signs (ERC-1271).
interface IContractKey {
    /// @return This function's selector if `proof` is the contract's signature of `digest`.
    function isValidSignature(bytes32 digest, bytes calldata proof) external view returns (bytes4);
}

/// @title Checks a signature against a 20-byte key id
/// @notice The last byte of a signature selects the kind of key:
///
///     27 or 28   r ‖ s ‖ v, with a low s                              the id is an EOA
///     0x71       proof ‖ 0x71                                         the id is an ERC-1271 contract
///     0x79       signer ‖ proof ‖ uint16(signer.length) ‖ 0x79        the id ends keccak256(signer)
///
/// where `signer` is ERC-7913's `verifier ‖ key`. A malformed signature is invalid; it never reverts.
/// @dev Choosing by format, not by whether the id has code, keeps validation within ERC-7562.
library KeySignature {
    bytes1 private constant CONTRACT_KIND = 0x71;
    bytes1 private constant VERIFIER_KIND = 0x79;
    /// @dev The signer's length (2 bytes) and the kind (1 byte).
    uint256 private constant VERIFIER_TRAILER = 3;
    /// @dev Half the order of secp256k1. Each signature has a twin above it, which anyone can compute.
    uint256 private constant MAX_S = 0x7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF5D576E7357A4501DDFE92F46681B20A0;

    /// @notice Whether `signature` is `keyId`'s signature of `digest`.
    /// @dev `keyId` must not be zero, which is what a failed ECDSA recovery yields.
    function isValid(address keyId, bytes32 digest, bytes calldata signature) internal view returns (bool) {
        if (signature.length == 65) {
            uint256 s;
            // A calldata slice would cost every operation about 200 gas more.
            assembly ("memory-safe") {
                s := calldataload(add(signature.offset, 32))
            }
            if (s <= MAX_S && ECDSA.tryRecoverCalldata(digest, signature) == keyId) return true;
        }
        if (_endsWith(signature, CONTRACT_KIND)) {
            return
                _agrees(
                    keyId, abi.encodeCall(IContractKey.isValidSignature, (digest, signature[:signature.length - 1]))
                );
        }
        (address verifier, bytes calldata key, bytes calldata proof) = _openVerifierKind(keyId, signature);
        return verifier != address(0) && _agrees(verifier, abi.encodeCall(IKeyVerifier.verify, (key, digest, proof)));
    }

    /// @notice The aggregator that will check `keyId`'s signature, or zero if there is none.
    /// @dev Only a signature that carries the key and leaves out the proof asks for one.
    function aggregator(address keyId, bytes calldata signature) internal view returns (address) {
        (address verifier,, bytes calldata proof) = _openVerifierKind(keyId, signature);
        if (verifier == address(0) || proof.length != 0) return address(0);
        return _agrees(verifier, abi.encodeCall(IAggregatingVerifier.aggregatesSignatures, ())) ? verifier : address(0);
    }

    /// @dev `verifier` is zero unless the signature is of the verifier kind and its signer hashes to `keyId`.
    function _openVerifierKind(address keyId, bytes calldata signature)
        private
        pure
        returns (address verifier, bytes calldata key, bytes calldata proof)
    {
        key = proof = signature[:0];
        if (signature.length < VERIFIER_TRAILER || !_endsWith(signature, VERIFIER_KIND)) return (verifier, key, proof);

        uint256 proofEnd = signature.length - VERIFIER_TRAILER;
        uint256 signerEnd = uint16(bytes2(signature[proofEnd:]));
        if (signerEnd < 20 || signerEnd > proofEnd) return (verifier, key, proof);
        if (address(uint160(uint256(keccak256(signature[:signerEnd])))) != keyId) return (verifier, key, proof);

        return (address(bytes20(signature)), signature[20:signerEnd], signature[signerEnd:proofEnd]);
    }

    function _endsWith(bytes calldata signature, bytes1 kind) private pure returns (bool) {
        return signature.length != 0 && signature[signature.length - 1] == kind;
    }

    /// @dev Whether `target` answers `question` with exactly the question's selector. Comparing it whole keeps
    /// out a contract that echoes its input, such as the identity precompile.
    function _agrees(address target, bytes memory question) private view returns (bool) {
        (bool success, bytes memory answer) = target.staticcall(question);
        return success && keccak256(answer) == keccak256(abi.encode(bytes4(question)));
    }
}
// forge-lint: disable-end(unsafe-typecast)
