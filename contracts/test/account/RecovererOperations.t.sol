// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Recovery} from "../../account/Recovery.sol";
import {Validation} from "../../account/Validation.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

contract RecovererOperationsTest is AccountTest {
    function test_aRecovererWithoutEtherStartsAndFinishes() public onEveryEntryPoint {
        _assertSucceeds(_recovererOperation(device, Recovery.Step.Start));
        _assertRunning(device, newOwner, START + 3 days);
        vm.warp(START + 4 days);
        _assertSucceeds(_recovererOperation(device, Recovery.Step.Finish));
        vm.assertEq(account.owner(), newOwner);
    }

    function test_aRecovererReplacesAndWithdraws() public onEveryEntryPoint {
        _startRecovery(paper);
        _assertSucceeds(_recovererOperation(device, Recovery.Step.Start));
        _assertRunning(device, newOwner, START + 3 days);
        _assertSucceeds(_recovererOperation(device, Recovery.Step.Withdraw));
        _assertIdle();
    }

    function test_aFinishIsNotDueBeforeTheDelay() public onEveryEntryPoint {
        _startRecovery(heir);
        Operation memory finish = _recovererOperation(paper, Recovery.Step.Finish);
        // v0.8 takes `validAfter` to mean strictly after.
        uint256 due = START + 365 days + (entryPoint == V08 ? 1 : 0);

        vm.warp(due - 1);
        _assertRejected(finish, "AA22 expired or not due");
        vm.warp(due);
        _assertSucceeds(finish);
    }

    function test_aFinishNeedsItsKeysSignatureToo() public onEveryEntryPoint {
        _startRecovery(device);
        vm.warp(START + 4 days);
        _assertBadSignature(_signed(stranger, _recovererDraft(device, Recovery.Step.Finish)));
    }

    function test_aFinishIsForOneNewOwner() public onEveryEntryPoint {
        vm.prank(device);
        account.startRecovery(stranger);
        vm.warp(START + 4 days);
        _assertFailed(
            _send(_recovererOperation(paper, Recovery.Step.Finish)),
            abi.encodeWithSelector(Recovery.DifferentNewOwner.selector, newOwner, stranger)
        );
    }

    function test_executionChecksTheDelayAgain() public onEveryEntryPoint {
        Outcome[] memory outcomes =
            _send(_recovererOperation(device, Recovery.Step.Start), _recovererOperation(device, Recovery.Step.Finish));
        _assertFailed(outcomes[1], abi.encodeWithSelector(Recovery.RecoveryNotReady.selector, START + 3 days));
    }

    function test_twoStartsInABundleKeepTheirOwnDelays() public onEveryEntryPoint {
        Outcome[] memory outcomes =
            _send(_recovererOperation(paper, Recovery.Step.Start), _recovererOperation(heir, Recovery.Step.Start));
        _assertFailed(outcomes[1], abi.encodeWithSelector(Recovery.DelayNotShorter.selector, 365 days, 30 days));
        _assertRunning(paper, newOwner, START + 30 days);
    }

    function test_aRemovalEarlierInTheBundleStopsAStart() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(
            _operation(owner, abi.encodeCall(Recovery.removeRecoverer, (paper))),
            _recovererOperation(paper, Recovery.Step.Start)
        );
        _assertFailed(outcomes[1], _error(Recovery.NotARecoverer.selector, paper));
    }

    function test_noKeySignsInAnothersName() public onEveryEntryPoint {
        _assertBadSignature(_signed(heir, _recovererDraft(device, Recovery.Step.Start)));
        _assertBadSignature(_signed(owner, _recovererDraft(device, Recovery.Step.Start)));
    }

    function test_aRecovererCannotWithdrawAnothersRecovery() public onEveryEntryPoint {
        _startRecovery(device);
        _assertFailed(
            _send(_recovererOperation(paper, Recovery.Step.Withdraw)),
            abi.encodeWithSelector(Recovery.NotTheStarter.selector, paper, device)
        );
    }

    function test_aKeyThatIsNoRecovererIsRefusedEvenAtNoFee() public onEveryEntryPoint {
        // Zero is also what a malformed signature recovers to.
        address[3] memory keys = [stranger, address(0), address(account)];
        for (uint256 i; i < keys.length; ++i) {
            Operation memory op = _recovererDraft(keys[i], Recovery.Step.Start);
            (op.maxFee, op.priorityFee, op.signature) = (0, 0, new bytes(65));
            _assertRefused(op, _error(Recovery.NotARecoverer.selector, keys[i]));
        }
    }

    function test_aRecovererUsesItsOwnNonceKeysOnly() public onEveryEntryPoint {
        uint256[3] memory nonces = [0, 1 << 64, _recovererDraft(device, Recovery.Step.Start).nonce];
        for (uint256 i; i < nonces.length; ++i) {
            Operation memory op = _recovererDraft(paper, Recovery.Step.Start);
            op.nonce = nonces[i];
            _assertRefused(
                _signed(paper, op), abi.encodeWithSelector(Validation.NonceOfAnotherKey.selector, paper, op.nonce)
            );
        }
    }

    function test_anUnknownStepIsRefused() public onEveryEntryPoint {
        Operation memory op = _recovererDraft(paper, Recovery.Step.Start);
        op.callData = abi.encodeWithSelector(Recovery.actAsRecoverer.selector, paper, 3, newOwner);
        _assertRefused(_signed(paper, op), "");
    }

    function test_onlyAnEntryPointNamesARecoverer() public {
        address[4] memory callers = [stranger, paper, owner, address(account)];
        for (uint256 i; i < callers.length; ++i) {
            _expectNotAuthorized(callers[i]);
            account.actAsRecoverer(device, Recovery.Step.Start, newOwner);
        }
    }
}
