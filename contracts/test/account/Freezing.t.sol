// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Execution} from "../../account/Execution.sol";
import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {Validation} from "../../account/Validation.sol";
import {MockERC20} from "../mocks/Tokens.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Outcome} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

contract FreezingTest is AccountTest {
    bytes private cancel = abi.encodeCall(Recovery.cancelRecovery, (false));

    function setUp() public override {
        super.setUp();
        _startRecovery(paper);
    }

    function test_theOwnersDirectCallsFail() public {
        bytes[] memory calls = _allButACancel();
        for (uint256 i; i < calls.length; ++i) {
            vm.prank(owner);
            (bool success, bytes memory reason) = address(account).call(calls[i]);
            vm.assertFalse(success);
            vm.assertEq(reason, _error(Ownership.Frozen.selector));
        }
    }

    function test_theOwnersOperationsAreRefusedBeforeTheyCostAnything() public onEveryEntryPoint {
        bytes[] memory calls = _allButACancel();
        for (uint256 i; i < calls.length; ++i) {
            _assertRefused(_operation(owner, calls[i]), _error(Ownership.Frozen.selector));
        }
    }

    function test_anOperationThatDoesNothingIsRefused() public onEveryEntryPoint {
        _assertRefused(_operation(owner, ""), _error(Ownership.Frozen.selector));
        _assertRefused(_operation(owner, _batch(new Execution.Call[](0))), _error(Ownership.Frozen.selector));
    }

    function test_bothCancelsPassInEveryWrapping() public onEveryEntryPoint {
        bytes[2] memory cancels = [cancel, abi.encodeCall(Recovery.cancelRecoveryAndRevoke, (heir))];
        for (uint256 i; i < cancels.length; ++i) {
            _assertCancels(cancels[i]);
            _assertCancels(abi.encodeCall(Execution.execute, (address(account), 0, cancels[i])));
            _assertCancels(_batch(_calls(_selfCall(cancels[i]), _payCall(0))));
        }
    }

    function test_aBatchThatBeginsWithTheCancelCanApproveAToken() public onEveryEntryPoint {
        MockERC20 token = MockERC20(vm.deployCode("Tokens.sol:MockERC20"));
        Execution.Call memory approve =
            Execution.Call({to: address(token), value: 0, data: abi.encodeCall(token.approve, (payee, 5))});
        _assertCancels(_batch(_calls(_selfCall(cancel), approve)));
        vm.assertEq(token.allowance(address(account), payee), 5);
    }

    function test_aCancelStillNeedsTheOwnersSignature() public onEveryEntryPoint {
        _assertBadSignature(_operation(device, cancel));
    }

    function test_aStartEarlierInTheBundleStopsTheOwnersOperation() public onEveryEntryPoint {
        vm.prank(paper);
        account.withdrawRecovery();
        Outcome[] memory outcomes = _send(_recovererOperation(paper, Recovery.Step.Start), _operation(owner, _pay(1)));
        _assertFailed(outcomes[1], _error(Ownership.Frozen.selector));
    }

    function test_theFreezeOutlastsTheDelay() public {
        vm.warp(START + 1000 days);
        test_theOwnersDirectCallsFail();
    }

    function _assertCancels(bytes memory callData) private {
        _assertSucceeds(_operation(owner, callData));
        _assertIdle();
        _startRecovery(paper);
    }

    function _allButACancel() private view returns (bytes[] memory calls) {
        calls = new bytes[](12);
        calls[0] = _pay(1);
        calls[1] = _batch(_calls(_payCall(1), _selfCall(cancel)));
        calls[2] = abi.encodeCall(Execution.createContract, (1, ""));
        calls[3] = abi.encodeCall(Recovery.setRecoverer, (stranger, 0, 0));
        calls[4] = abi.encodeCall(Recovery.removeRecoverer, (device));
        calls[5] = abi.encodeCall(Recovery.transferOwnership, (stranger));
        calls[6] = abi.encodeCall(Ownership.setLaterEntryPoint, (stranger));
        calls[7] = abi.encodeCall(Validation.listPaymaster, (stranger, true));
        // These only look like a cancel: the right data to another address, or other data to the account.
        calls[8] = abi.encodeCall(Execution.execute, (payee, 1, cancel));
        calls[9] = _batch(_calls(Execution.Call({to: payee, value: 1, data: cancel}), _payCall(1)));
        calls[10] = abi.encodeCall(Execution.execute, (address(account), 0, _pay(1)));
        calls[11] = _batch(_calls(_selfCall(""), _selfCall(cancel)));
    }

    function _batch(Execution.Call[] memory calls) private pure returns (bytes memory) {
        return abi.encodeCall(Execution.executeBatch, (calls));
    }
}
