// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Execution} from "../../account/Execution.sol";
import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {Validation} from "../../account/Validation.sol";
import {MockPaymaster} from "../mocks/Paymaster.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V06, V07} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

/// @notice A bundle is validated before any of it executes, so the owner can change between an operation's halves.
contract OwnerChangeInBundleTest is AccountTest {
    function test_anOperationBeforeTheHandOverRuns() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(_operation(owner, _pay(1)), _handOverOperation(owner, newOwner));
        vm.assertTrue(outcomes[0].success && outcomes[1].success);
    }

    function test_everyKindOfOperationAfterTheHandOverIsVoid() public onEveryEntryPoint {
        bytes[10] memory calls = [
            _pay(1),
            abi.encodeCall(Execution.executeBatch, (_calls(_payCall(1), _payCall(1)))),
            abi.encodeCall(Execution.createContract, (1, "")),
            abi.encodeCall(Recovery.setRecoverer, (owner, 0, 0)),
            abi.encodeCall(Recovery.removeRecoverer, (device)),
            abi.encodeCall(Recovery.transferOwnership, (owner)),
            abi.encodeCall(Recovery.cancelRecovery, (true)),
            abi.encodeCall(Recovery.cancelRecoveryAndRevoke, (device)),
            abi.encodeCall(Ownership.setLaterEntryPoint, (owner)),
            abi.encodeCall(Validation.listPaymaster, (owner, true))
        ];
        Operation[] memory ops = new Operation[](calls.length + 1);
        ops[0] = _handOverOperation(owner, newOwner);
        for (uint256 i; i < calls.length; ++i) {
            ops[i + 1] = _operation(owner, calls[i]);
        }

        Outcome[] memory outcomes = bundler.send(entryPoint, ops);
        for (uint256 i = 1; i < ops.length; ++i) {
            _assertVoid(outcomes[i]);
        }
    }

    function test_aCancelAfterTheFinishIsVoid() public onEveryEntryPoint {
        _startRecovery(device);
        vm.warp(START + 4 days);
        Outcome[] memory outcomes =
            _send(_recovererOperation(device, Recovery.Step.Finish), _operation(owner, _cancelAndPay()));
        _assertVoid(outcomes[1]);
        vm.assertEq(account.owner(), newOwner);
    }

    function test_aPaymentRunsOnlyBeforeAnInstantRecoveryInEveryOrder() public onEveryEntryPoint {
        vm.prank(owner);
        account.setRecoverer(device, 0, ALLOWANCE);
        Operation[3] memory ops = [
            _operation(owner, _pay(1)),
            _recovererOperation(device, Recovery.Step.Start),
            _recovererOperation(device, Recovery.Step.Finish)
        ];
        _assertOrder(ops[0], ops[1], ops[2], 1, newOwner);
        _assertOrder(ops[0], ops[2], ops[1], 1, owner);
        _assertOrder(ops[1], ops[0], ops[2], 0, newOwner);
        _assertOrder(ops[1], ops[2], ops[0], 0, newOwner);
        _assertOrder(ops[2], ops[0], ops[1], 1, owner);
        _assertOrder(ops[2], ops[1], ops[0], 0, owner);
    }

    function test_aLaterOwnersOperationsAreVoidedToo() public onEveryEntryPoint {
        _handOver(newOwner);
        uint256 handedOver = vm.snapshotState();
        for (uint256 blocks; blocks < 2; ++blocks) {
            vm.revertToState(handedOver);
            vm.roll(100 + blocks);
            _assertVoid(_send(_handOverOperation(newOwner, stranger), _operation(newOwner, _pay(1)))[1]);
        }
    }

    function test_theNewOwnerActsInTheSameBlockAndInLaterOnes() public onEveryEntryPoint {
        _handOver(newOwner);
        for (uint256 blocks; blocks < 3; ++blocks) {
            vm.roll(100 + blocks);
            _send(_signed(newOwner, _draft(1, _pay(1))), _signed(newOwner, _draft(2, _pay(1))));
        }
        vm.assertEq(payee.balance, 6);
    }

    function test_operationsStopPayingForTheCheckAfterTheBlockOfTheChange() public {
        _send(_operation(owner, _pay(1)));
        uint256 before = _send(_operation(owner, _pay(1))).fee;
        _handOver(newOwner);
        vm.roll(101);
        _send(_operation(newOwner, _pay(1)));
        // At 1 gwei a gas. A note would cost over 20,000.
        vm.assertLe(_send(_operation(newOwner, _pay(1))).fee, before + 2000 gwei);
    }

    function test_aRecovererThatBecameTheOwnerCannotStart() public onEveryEntryPoint {
        Outcome[] memory outcomes =
            _send(_handOverOperation(owner, paper), _recovererOperation(paper, Recovery.Step.Start));
        _assertFailed(outcomes[1], _error(Recovery.NotARecoverer.selector, paper));
    }

    function test_anotherRecoverersOperationSurvivesTheChange() public onEveryEntryPoint {
        _send(_handOverOperation(owner, stranger), _recovererOperation(paper, Recovery.Step.Start));
        _assertRunning(paper, newOwner, START + 30 days);
    }

    function test_aChangeDuringValidationVoidsWhatWasValidatedBefore() public onEveryEntryPoint {
        Outcome[] memory outcomes =
            _send(_operation(owner, _cancelAndPay()), _finishDuringValidation(), _operation(newOwner, _pay(2)));
        _assertVoid(outcomes[0]);
        vm.assertTrue(outcomes[2].success);
        vm.assertEq(payee.balance, 2);
    }

    function test_aCallThatBothOwnersSignedRunsOnce() public onEveryEntryPoint {
        _send(_operation(owner, _cancelAndPay()), _finishDuringValidation(), _operation(newOwner, _cancelAndPay()));
        vm.assertEq(payee.balance, 1);
    }

    function test_aChangeThroughASecondEntryPointVoidsTheOuterBundle() public onEveryEntryPoint {
        Outcome[] memory outcomes =
            _send(_throughSecondEntryPoint(owner, _giveTo(newOwner)), _operation(owner, _pay(1)));
        vm.assertEq(account.owner(), newOwner);
        _assertVoid(outcomes[1]);
    }

    function test_theNewOwnerActingThroughASecondEntryPointRevivesNothing() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(
            _handOverOperation(owner, newOwner), _throughSecondEntryPoint(newOwner, _pay(1)), _operation(owner, _pay(1))
        );
        _assertVoid(outcomes[2]);
        vm.assertEq(payee.balance, 1);
    }

    function test_anOperationStaysVoidWhenItsKeyComesBack() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(
            _handOverOperation(owner, newOwner),
            _throughSecondEntryPoint(newOwner, _giveTo(owner)),
            _operation(owner, _pay(1))
        );
        vm.assertEq(account.owner(), owner);
        _assertVoid(outcomes[2]);
    }

    function _assertOrder(Operation memory a, Operation memory b, Operation memory c, uint256 paid, address lastOwner)
        private
    {
        uint256 before = vm.snapshotState();
        _send(a, b, c);
        vm.assertEq(payee.balance, paid);
        vm.assertEq(account.owner(), lastOwner);
        vm.revertToState(before);
    }

    /// @dev Readies a recovery, and returns another account's operation whose paymaster finishes it.
    function _finishDuringValidation() private returns (Operation memory op) {
        _startRecovery(device);
        vm.warp(START + 3 days);
        MockPaymaster paymaster = new MockPaymaster();
        paymaster.callDuringValidation(address(account), abi.encodeCall(Recovery.finishRecovery, ()));
        IEntryPoint(entryPoint).depositTo{value: 1 ether}(address(paymaster));

        op = bundler.draft(entryPoint, address(_newAccount(stranger, 0)), 0, "");
        op.paymaster = address(paymaster);
        return _signed(stranger, op);
    }

    /// @dev Another account's operation that hands a second EntryPoint an operation of `key` for this account.
    function _throughSecondEntryPoint(address key, bytes memory callData) private returns (Operation memory op) {
        address outer = entryPoint;
        address second = outer == V07 ? V06 : V07;
        entryPoint = second;
        bytes memory handleOps = bundler.encode(second, _alone(_operation(key, callData)));
        entryPoint = outer;

        address other = address(_newAccount(stranger, 0));
        op = bundler.draft(outer, other, 0, abi.encodeCall(Execution.execute, (second, 0, handleOps)));
        op.callGas = 3_000_000;
        return _signed(stranger, op);
    }

    function _handOverOperation(address from, address to) private view returns (Operation memory) {
        return _operation(from, _giveTo(to));
    }

    function _giveTo(address key) private pure returns (bytes memory) {
        return abi.encodeCall(Recovery.transferOwnership, (key));
    }

    function _cancelAndPay() private view returns (bytes memory) {
        bytes memory cancel = abi.encodeCall(Recovery.cancelRecoveryAndRevoke, (device));
        return abi.encodeCall(Execution.executeBatch, (_calls(_selfCall(cancel), _payCall(1))));
    }

    function _assertVoid(Outcome memory outcome) private pure {
        _assertFailed(outcome, _error(Ownership.OwnerHasChanged.selector));
    }
}
