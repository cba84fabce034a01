// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts from `bytes` here read fixed fields of data whose length has been checked.
// forge-lint: disable-start(unsafe-typecast)

import {IAggregator} from "account-abstraction/interfaces/IAggregator.sol";
import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {ECDSA} from "solady/utils/ECDSA.sol";
import {IAggregatingVerifier, IKeyVerifier} from "../keys/KeySignature.sol";
import {Bls12381} from "./Bls12381.sol";
import {KeyRegistry} from "./KeyRegistry.sol";

/// @title Verifies BLS keys' signatures, one at a time (ERC-7913) or a whole bundle's at once (ERC-4337)
/// @notice An operation's signature is
///
///     this address ‖ key (192) ‖ [proof (96)] ‖ 0x00d4 ‖ 0x79
///
/// With the proof, the account has it verified here and needs no aggregator. Without, the account checks that the key
/// hashes to its owner and names this contract as the aggregator, which verifies the bundle against those same keys.
/// Either way the key signs the account's usual digest, which covers the whole operation, its EntryPoint and its chain.
contract BlsGateway is IKeyVerifier, IAggregatingVerifier, IAggregator, KeyRegistry {
    using Bls12381 for Bls12381.Claims;

    address private constant ENTRY_POINT_V07 = 0x0000000071727De22E5E9d8BAf0edAc6f37da032;
    address private constant ENTRY_POINT_V08 = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;
    uint256 private constant KEY_START = 20;
    uint256 private constant KEY_END = KEY_START + Bls12381.KEY_LENGTH;
    /// @dev `KEY_END`, and the kind of signature that names a verifier.
    bytes3 private constant TRAILER = 0x00d479;
    bytes4 private constant INVALID = 0xffffffff;

    error MalformedSignature(address sender);
    error WrongSignature();

    /// @inheritdoc IKeyVerifier
    function verify(bytes calldata key, bytes32 digest, bytes calldata proof) external view returns (bytes4) {
        if (key.length != Bls12381.KEY_LENGTH || proof.length != Bls12381.SIGNATURE_LENGTH) return INVALID;
        return _isSigned(key, digest, proof) ? this.verify.selector : INVALID;
    }

    /// @inheritdoc IAggregatingVerifier
    function aggregatesSignatures() external pure returns (bytes4) {
        return this.aggregatesSignatures.selector;
    }

    /// @notice Reverts unless `signature` is the sum of each operation's own, for the EntryPoint that calls.
    function validateSignatures(PackedUserOperation[] calldata ops, bytes calldata signature) external view {
        if (signature.length != Bls12381.SIGNATURE_LENGTH) revert WrongSignature();
        Bls12381.Claims memory claims = Bls12381.open(signature, ops.length);
        for (uint256 i; i < ops.length; ++i) {
            (bytes calldata key,) = _open(ops[i], 0);
            claims.claim(i, key, _digest(msg.sender, ops[i]));
        }
        if (!claims.hold()) revert WrongSignature();
    }

    /// @notice For a bundler: checks an operation that has its proof, and gives its signature for a bundle.
    /// @dev The interface does not say which EntryPoint is meant, so either will do.
    function validateUserOpSignature(PackedUserOperation calldata op) external view returns (bytes memory) {
        (bytes calldata key, bytes calldata proof) = _open(op, Bls12381.SIGNATURE_LENGTH);
        for (uint256 i; i < 2; ++i) {
            address entryPoint = i == 0 ? ENTRY_POINT_V07 : ENTRY_POINT_V08;
            if (entryPoint.code.length != 0 && _isSigned(key, _digest(entryPoint, op), proof)) {
                return abi.encodePacked(address(this), key, TRAILER);
            }
        }
        revert WrongSignature();
    }

    /// @notice For a bundler: the sum of the operations' proofs, which it does not check.
    function aggregateSignatures(PackedUserOperation[] calldata ops) external view returns (bytes memory) {
        uint256[4] memory sum;
        for (uint256 i; i < ops.length; ++i) {
            (, bytes calldata proof) = _open(ops[i], Bls12381.SIGNATURE_LENGTH);
            sum = Bls12381.add(sum, Bls12381.widen(proof));
        }
        return Bls12381.narrow(sum);
    }

    function _isSigned(bytes calldata key, bytes32 digest, bytes calldata proof) private view returns (bool) {
        Bls12381.Claims memory claims = Bls12381.open(proof, 1);
        claims.claim(0, key, digest);
        return claims.hold();
    }

    /// @dev Exact in every byte around the key, so that the account cannot have read another key from it.
    function _open(PackedUserOperation calldata op, uint256 proofLength)
        private
        view
        returns (bytes calldata key, bytes calldata proof)
    {
        bytes calldata signature = op.signature;
        uint256 proofEnd = KEY_END + proofLength;
        if (
            signature.length != proofEnd + TRAILER.length || address(bytes20(signature)) != address(this)
                || bytes3(signature[proofEnd:]) != TRAILER
        ) revert MalformedSignature(op.sender);
        return (signature[KEY_START:KEY_END], signature[KEY_END:proofEnd]);
    }

    /// @dev As the account has it: EIP-191 over the hash on v0.7, and the hash itself from v0.8 on.
    function _digest(address entryPoint, PackedUserOperation calldata op) private view returns (bytes32) {
        bytes32 hash = IEntryPoint(entryPoint).getUserOpHash(op);
        return entryPoint == ENTRY_POINT_V07 ? ECDSA.toEthSignedMessageHash(hash) : hash;
    }
}
// forge-lint: disable-end(unsafe-typecast)
