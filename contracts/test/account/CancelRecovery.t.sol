// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

contract CancelRecoveryTest is AccountTest {
    function setUp() public override {
        super.setUp();
        _startRecovery(paper);
    }

    function test_theOwnerCancelsAndKeepsTheStarter() public {
        vm.expectEmit(address(account));
        emit Recovery.RecoveryCancelled(paper);
        vm.startPrank(owner);
        account.cancelRecovery(false);

        _assertIdle();
        vm.assertTrue(_isRecoverer(paper));
        account.execute(payee, 1, "");
    }

    function test_theOwnerCancelsAndRevokesInOneCall() public {
        vm.prank(owner);
        account.cancelRecovery(true);
        _assertIdle();
        vm.expectRevert(_error(Recovery.NotARecoverer.selector, paper));
        _startRecovery(paper);
    }

    function test_theOwnerCanStillCancelAfterTheDelay() public {
        vm.warp(START + 1000 days);
        vm.prank(owner);
        account.cancelRecovery(false);
        vm.expectRevert(Recovery.NoRecovery.selector);
        account.finishRecovery();
    }

    function test_thereIsNothingToCancelTwice() public {
        vm.startPrank(owner);
        account.cancelRecovery(false);
        vm.expectRevert(Recovery.NoRecovery.selector);
        account.cancelRecovery(false);
    }

    function test_onlyTheOwnerCancels() public {
        address[3] memory callers = [device, newOwner, stranger];
        for (uint256 i; i < callers.length; ++i) {
            _expectNotAuthorized(callers[i]);
            account.cancelRecovery(false);
            _expectNotAuthorized(callers[i]);
            account.cancelRecoveryAndRevoke(paper);
        }
    }

    function test_theNamedFormCancelsAndRevokes() public {
        vm.expectEmit(address(account));
        emit Recovery.RecoveryCancelled(paper);
        _cancelAndRevoke(paper);
        _assertIdle();
        vm.assertFalse(_isRecoverer(paper));
    }

    function test_theNamedFormNeverRevokesAnHonestReplacement() public {
        _startRecovery(device);
        _cancelAndRevoke(paper);
        _assertIdle();
        vm.assertTrue(_isRecoverer(device));
        vm.assertFalse(_isRecoverer(paper));
    }

    function test_theNamedFormCancelsWhateverKeyItNames() public {
        _cancelAndRevoke(address(account));
        _assertIdle();
        vm.assertEq(account.recoverers().length, 3);
    }

    function test_withdrawingFirstDoesNotDodgeTheNamedForm() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(_recovererOperation(paper, Recovery.Step.Withdraw), _cancelOperation());
        vm.assertTrue(outcomes[0].success && outcomes[1].success);
        vm.assertFalse(_isRecoverer(paper));
    }

    function test_aRevokedStarterCannotRestartLaterInTheBundle() public onEveryEntryPoint {
        Outcome[] memory outcomes = _send(_cancelOperation(), _recovererOperation(paper, Recovery.Step.Start));
        _assertFailed(outcomes[1], _error(Recovery.NotARecoverer.selector, paper));
        _assertIdle();
    }

    function test_aCancelBeatsAFinishLaterInTheBundle() public onEveryEntryPoint {
        vm.warp(START + 31 days);
        Outcome[] memory outcomes = _send(_cancelOperation(), _recovererOperation(paper, Recovery.Step.Finish));
        vm.assertTrue(outcomes[0].success && !outcomes[1].success);
        vm.assertEq(account.owner(), owner);
    }

    function test_aCancelOnItsOwnNonceKeyPassesAQueuedOperation() public onEveryEntryPoint {
        _assertRefused(_signed(owner, _draft(0, _pay(1))), _error(Ownership.Frozen.selector));
        _assertSucceeds(_signed(owner, _draft(1, abi.encodeCall(Recovery.cancelRecoveryAndRevoke, (paper)))));
        _assertSucceeds(_signed(owner, _draft(0, _pay(1))));
    }

    function _cancelAndRevoke(address starter) private {
        vm.prank(owner);
        account.cancelRecoveryAndRevoke{gas: 1_000_000}(starter);
    }

    function _cancelOperation() private view returns (Operation memory) {
        return _operation(owner, abi.encodeCall(Recovery.cancelRecoveryAndRevoke, (paper)));
    }
}
