// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IAggregator, IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {ECDSA} from "solady/utils/ECDSA.sol";
import {UserOperationV06} from "../../account/UserOperationV06.sol";
import {EntryPoints, V06, V07} from "./EntryPoints.sol";
import {Vm, vm} from "./Vm.sol";

/// @notice An operation in no EntryPoint's format.
struct Operation {
    address sender;
    uint256 nonce;
    bytes initCode;
    bytes callData;
    uint128 callGas;
    uint128 verificationGas;
    uint128 preVerificationGas;
    uint128 maxFee;
    uint128 priorityFee;
    address paymaster;
    uint128 paymasterVerificationGas;
    uint128 postOpGas;
    bytes paymasterData;
    bytes signature;
}

/// @notice What the EntryPoint logged about an operation that it executed.
struct Outcome {
    bool success;
    bytes reason;
    uint256 fee;
}

interface IEntryPointV06 {
    struct Aggregated {
        UserOperationV06[] ops;
        address aggregator;
        bytes signature;
    }

    function handleOps(UserOperationV06[] calldata ops, address beneficiary) external;
    function handleAggregatedOps(Aggregated[] calldata groups, address beneficiary) external;
    function getUserOpHash(UserOperationV06 calldata op) external view returns (bytes32);
}

/// @notice Sends any operations, in any order, to any EntryPoint. It checks nothing first, and keeps the fees.
contract Bundler {
    constructor() {
        EntryPoints.deployCanonical();
    }

    receive() external payable {}

    function deployLaterEntryPoint() external returns (address) {
        return EntryPoints.deployLater();
    }

    /// @notice An unsigned operation with ample limits. They all differ, so that no mix-up goes unseen.
    function draft(address entryPoint, address sender, uint192 nonceKey, bytes calldata callData)
        external
        view
        returns (Operation memory op)
    {
        op.sender = sender;
        op.nonce = IEntryPoint(entryPoint).getNonce(sender, nonceKey);
        op.callData = callData;
        op.callGas = 900_000;
        op.verificationGas = 500_000;
        op.preVerificationGas = 50_000;
        op.maxFee = 2 gwei;
        op.priorityFee = 1 gwei;
        op.paymasterVerificationGas = 300_000;
        op.postOpGas = 70_000;
    }

    /// @notice What a key signs, as SimpleAccount has it.
    function digest(address entryPoint, Operation memory op) external view returns (bytes32) {
        bytes32 opHash = hash(entryPoint, op);
        return entryPoint == V06 || entryPoint == V07 ? ECDSA.toEthSignedMessageHash(opHash) : opHash;
    }

    function hash(address entryPoint, Operation memory op) public view returns (bytes32) {
        if (entryPoint == V06) return IEntryPointV06(V06).getUserOpHash(_toV06(op));
        return IEntryPoint(entryPoint).getUserOpHash(_toPacked(op));
    }

    /// @notice Reverts as the EntryPoint does when an operation fails validation.
    function send(address entryPoint, Operation[] memory ops) external returns (Outcome[] memory) {
        return _submit(entryPoint, encode(entryPoint, ops), ops.length);
    }

    function sendAggregated(address entryPoint, Operation memory op, address aggregator, bytes memory signature)
        external
        returns (Outcome memory)
    {
        if (entryPoint == V06) {
            IEntryPointV06.Aggregated[] memory old = new IEntryPointV06.Aggregated[](1);
            old[0] = IEntryPointV06.Aggregated({
                ops: new UserOperationV06[](1), aggregator: aggregator, signature: signature
            });
            old[0].ops[0] = _toV06(op);
            return _submit(V06, abi.encodeCall(IEntryPointV06.handleAggregatedOps, (old, address(this))), 1)[0];
        }
        IEntryPoint.UserOpsPerAggregator[] memory groups = new IEntryPoint.UserOpsPerAggregator[](1);
        groups[0] = IEntryPoint.UserOpsPerAggregator({
            userOps: new PackedUserOperation[](1), aggregator: IAggregator(aggregator), signature: signature
        });
        groups[0].userOps[0] = _toPacked(op);
        return _submit(entryPoint, abi.encodeCall(IEntryPoint.handleAggregatedOps, (groups, payable(this))), 1)[0];
    }

    /// @notice The call data of `handleOps`.
    function encode(address entryPoint, Operation[] memory ops) public view returns (bytes memory) {
        if (entryPoint == V06) {
            UserOperationV06[] memory old = new UserOperationV06[](ops.length);
            for (uint256 i; i < ops.length; ++i) {
                old[i] = _toV06(ops[i]);
            }
            return abi.encodeCall(IEntryPointV06.handleOps, (old, address(this)));
        }
        PackedUserOperation[] memory packed = new PackedUserOperation[](ops.length);
        for (uint256 i; i < ops.length; ++i) {
            packed[i] = _toPacked(ops[i]);
        }
        return abi.encodeCall(IEntryPoint.handleOps, (packed, payable(this)));
    }

    /// @notice The call data with which `entryPoint` asks an account to validate `op`.
    function encodeValidation(address entryPoint, Operation memory op, bytes32 opHash, uint256 missingFunds)
        external
        pure
        returns (bytes memory)
    {
        if (entryPoint == V06) {
            return abi.encodeWithSignature(
                "validateUserOp((address,uint256,bytes,bytes,uint256,uint256,uint256,uint256,uint256,bytes,bytes),bytes32,uint256)",
                _toV06(op),
                opHash,
                missingFunds
            );
        }
        return abi.encodeWithSignature(
            "validateUserOp((address,uint256,bytes,bytes,bytes32,uint256,bytes32,bytes,bytes),bytes32,uint256)",
            _toPacked(op),
            opHash,
            missingFunds
        );
    }

    function _toV06(Operation memory op) private pure returns (UserOperationV06 memory old) {
        old.sender = op.sender;
        old.nonce = op.nonce;
        old.initCode = op.initCode;
        old.callData = op.callData;
        old.callGasLimit = op.callGas;
        old.verificationGasLimit = op.verificationGas;
        old.preVerificationGas = op.preVerificationGas;
        old.maxFeePerGas = op.maxFee;
        old.maxPriorityFeePerGas = op.priorityFee;
        if (op.paymaster != address(0)) old.paymasterAndData = abi.encodePacked(op.paymaster, op.paymasterData);
        old.signature = op.signature;
    }

    function _toPacked(Operation memory op) private pure returns (PackedUserOperation memory packed) {
        packed.sender = op.sender;
        packed.nonce = op.nonce;
        packed.initCode = op.initCode;
        packed.callData = op.callData;
        packed.accountGasLimits = bytes32(uint256(op.verificationGas) << 128 | op.callGas);
        packed.preVerificationGas = op.preVerificationGas;
        packed.gasFees = bytes32(uint256(op.priorityFee) << 128 | op.maxFee);
        if (op.paymaster != address(0)) {
            packed.paymasterAndData =
                abi.encodePacked(op.paymaster, op.paymasterVerificationGas, op.postOpGas, op.paymasterData);
        }
        packed.signature = op.signature;
    }

    function _submit(address entryPoint, bytes memory call, uint256 count) private returns (Outcome[] memory outcomes) {
        vm.recordLogs();
        (bool success, bytes memory reason) = entryPoint.call(call);
        if (!success) {
            assembly ("memory-safe") {
                revert(add(reason, 32), mload(reason))
            }
        }

        Vm.Log[] memory logs = vm.getRecordedLogs();
        outcomes = new Outcome[](count);
        uint256 done;
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].emitter != entryPoint) continue;
            if (logs[i].topics[0] == IEntryPoint.UserOperationRevertReason.selector) {
                (, outcomes[done].reason) = abi.decode(logs[i].data, (uint256, bytes));
            } else if (logs[i].topics[0] == IEntryPoint.UserOperationEvent.selector) {
                Outcome memory outcome = outcomes[done++];
                (, outcome.success, outcome.fee) = abi.decode(logs[i].data, (uint256, bool, uint256));
            }
        }
        vm.assertEq(done, count);
    }
}
