// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract WithdrawRecoveryTest is AccountTest {
    function test_theStarterWithdrawsAndTheAccountThaws() public {
        _startRecovery(paper);
        vm.expectEmit(address(account));
        emit Recovery.RecoveryWithdrawn(paper);
        vm.prank(paper);
        account.withdrawRecovery();

        _assertIdle();
        vm.prank(owner);
        account.execute(payee, 1, "");
    }

    function test_startingAnewWaitsTheWholeDelay() public {
        _startRecovery(paper);
        vm.warp(START + 29 days);
        vm.startPrank(paper);
        account.withdrawRecovery();
        account.startRecovery(stranger);
        _assertRunning(paper, stranger, START + 59 days);
    }

    function test_nobodyElseWithdraws() public {
        _startRecovery(paper);
        address[4] memory callers = [device, owner, newOwner, stranger];
        for (uint256 i; i < callers.length; ++i) {
            vm.expectRevert(abi.encodeWithSelector(Recovery.NotTheStarter.selector, callers[i], paper));
            vm.prank(callers[i]);
            account.withdrawRecovery();
        }
    }

    function test_aReplacedStarterCannotWithdrawTheReplacement() public {
        _startRecovery(paper);
        _startRecovery(device);
        vm.expectRevert(abi.encodeWithSelector(Recovery.NotTheStarter.selector, paper, device));
        vm.prank(paper);
        account.withdrawRecovery();
    }

    function test_withdrawingAReplacementDoesNotReviveTheFirst() public {
        _startRecovery(paper);
        _startRecovery(device);
        vm.prank(device);
        account.withdrawRecovery();
        _assertIdle();
    }

    function test_thereIsNothingToWithdrawWhenIdle() public {
        vm.expectRevert(Recovery.NoRecovery.selector);
        vm.prank(paper);
        account.withdrawRecovery();
    }
}
