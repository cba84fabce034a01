// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts from `bytes` here read fixed fields of data whose length has been checked.
// forge-lint: disable-start(unsafe-typecast)

import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {ECDSA} from "solady/utils/ECDSA.sol";
import {UserOperationV06} from "../account/UserOperationV06.sol";

enum Way {
    Sponsored,
    Prepaid,
    Postpaid
}

struct Terms {
    Way way;
    uint48 validUntil;
    address token;
    /// @dev The token's smallest units for 1e18 wei.
    uint128 rate;
    /// @dev Charged on top, for the gas that is spent after the EntryPoint has stated the cost.
    uint24 overheadGas;
}

/// @title Reads a signed quote from an operation's paymaster data
/// @notice The data is
///
///     way (1) ‖ validUntil (6) ‖ [token (20) ‖ rate (16) ‖ overheadGas (3)] ‖ r ‖ s ‖ v
///
/// without the bracket when sponsored. Its length is exact and its `s` low, so there is one encoding of a quote and
/// the signer knows the hash of the only operation that can use it. Budgets are settled by that hash.
library Quotes {
    uint256 private constant SIGNATURE_LENGTH = 65;
    uint256 private constant SPONSORED_LENGTH = 7 + SIGNATURE_LENGTH;
    uint256 private constant TOKEN_LENGTH = 46 + SIGNATURE_LENGTH;
    /// @dev Half the order of secp256k1. Each signature has a twin above it, which anyone can compute.
    uint256 private constant MAX_S = 0x7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF5D576E7357A4501DDFE92F46681B20A0;
    bytes32 private constant DOMAIN_TYPE =
        keccak256("EIP712Domain(string name,uint256 chainId,address verifyingContract)");
    bytes32 private constant DOMAIN_NAME = keccak256("Sparekey paymaster");
    bytes32 private constant QUOTE_TYPE = keccak256("Quote(address entryPoint,bytes32 operation)");

    error MalformedQuote();

    function terms(bytes calldata data) internal pure returns (Terms memory read) {
        if (data.length == 0 || uint8(data[0]) > uint8(Way.Postpaid)) revert MalformedQuote();
        read.way = Way(uint8(data[0]));
        if (data.length != (read.way == Way.Sponsored ? SPONSORED_LENGTH : TOKEN_LENGTH)) revert MalformedQuote();
        read.validUntil = uint48(bytes6(data[1:7]));
        // To an EntryPoint, zero means "never expires".
        if (read.validUntil == 0) revert MalformedQuote();
        if (read.way == Way.Sponsored) return read;
        read.token = address(bytes20(data[7:27]));
        read.rate = uint128(bytes16(data[27:43]));
        read.overheadGas = uint24(bytes3(data[43:46]));
    }

    /// @notice Who signed `op`'s quote for the calling EntryPoint; zero if nobody did. Call `terms` first.
    function signer(PackedUserOperation calldata op) internal view returns (address) {
        bytes32 gas = keccak256(abi.encode(op.accountGasLimits, op.preVerificationGas, op.gasFees));
        return _signer(_intent(op.sender, op.nonce, op.initCode, op.callData), gas, op.paymasterAndData);
    }

    function signer(UserOperationV06 calldata op) internal view returns (address) {
        bytes32 gas = keccak256(
            abi.encode(
                op.callGasLimit,
                op.verificationGasLimit,
                op.preVerificationGas,
                op.maxFeePerGas,
                op.maxPriorityFeePerGas
            )
        );
        return _signer(_intent(op.sender, op.nonce, op.initCode, op.callData), gas, op.paymasterAndData);
    }

    function _intent(address sender, uint256 nonce, bytes calldata initCode, bytes calldata callData)
        private
        pure
        returns (bytes32)
    {
        return keccak256(abi.encode(sender, nonce, keccak256(initCode), keccak256(callData)));
    }

    function _signer(bytes32 intent, bytes32 gas, bytes calldata paymasterAndData) private view returns (address) {
        uint256 end = paymasterAndData.length - SIGNATURE_LENGTH;
        bytes calldata signature = paymasterAndData[end:];
        if (uint256(bytes32(signature[32:64])) > MAX_S) return address(0);

        bytes32 operation = keccak256(abi.encode(intent, gas, keccak256(paymasterAndData[:end])));
        // Not kept in immutables, so that every deployment has the same code and a wallet can recognise it.
        bytes32 domain = keccak256(abi.encode(DOMAIN_TYPE, DOMAIN_NAME, block.chainid, address(this)));
        bytes32 quote = keccak256(abi.encode(QUOTE_TYPE, msg.sender, operation));
        return ECDSA.tryRecoverCalldata(keccak256(abi.encodePacked("\x19\x01", domain, quote)), signature);
    }
}
// forge-lint: disable-end(unsafe-typecast)
