// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @notice An operation as EntryPoint v0.6 passes it. Declared here because the official file is under the GPL.
struct UserOperationV06 {
    address sender;
    uint256 nonce;
    bytes initCode;
    bytes callData;
    uint256 callGasLimit;
    uint256 verificationGasLimit;
    uint256 preVerificationGas;
    uint256 maxFeePerGas;
    uint256 maxPriorityFeePerGas;
    bytes paymasterAndData;
    bytes signature;
}
