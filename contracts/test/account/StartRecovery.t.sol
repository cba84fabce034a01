// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {V07} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

contract StartRecoveryTest is AccountTest {
    function test_aRecovererStartsWithItsOwnDelay() public {
        vm.expectEmit(address(account));
        emit Recovery.RecoveryStarted(paper, newOwner, 1_800_000_000 + 30 days);
        _startRecovery(paper);

        _assertRunning(paper, newOwner, START + 30 days);
        vm.assertEq(account.owner(), owner);
    }

    function test_nobodyElseStarts() public {
        vm.prank(owner);
        account.removeRecoverer(paper);
        address[5] memory callers = [stranger, owner, paper, address(account), V07];
        for (uint256 i; i < callers.length; ++i) {
            vm.expectRevert(_error(Recovery.NotARecoverer.selector, callers[i]));
            _startRecovery(callers[i]);
        }
    }

    function test_zeroTheAccountAndTheOwnerCannotBeNamed() public {
        address[3] memory keys = [address(0), address(account), owner];
        for (uint256 i; i < keys.length; ++i) {
            vm.expectRevert(_error(Ownership.InvalidKey.selector, keys[i]));
            vm.prank(paper);
            account.startRecovery(keys[i]);
        }
    }

    function test_aShorterDelayReplacesARunningRecovery() public {
        vm.prank(paper);
        account.startRecovery(stranger);
        vm.warp(START + 1 days);
        _startRecovery(device);
        _assertRunning(device, newOwner, START + 4 days);
    }

    function test_aReplacementRestartsTheClockEvenWhenTheFirstWasReady() public {
        vm.prank(paper);
        account.startRecovery(stranger);
        vm.warp(START + 30 days);
        _startRecovery(device);

        vm.expectRevert(abi.encodeWithSelector(Recovery.RecoveryNotReady.selector, START + 33 days));
        account.finishRecovery();
    }

    function test_aLongerDelayDoesNotReplace() public {
        _startRecovery(paper);
        vm.expectRevert(abi.encodeWithSelector(Recovery.DelayNotShorter.selector, 365 days, 30 days));
        _startRecovery(heir);
    }

    function test_anEqualDelayDoesNotReplace() public {
        vm.prank(owner);
        account.setRecoverer(stranger, 30 days, 0);
        _startRecovery(paper);
        vm.expectRevert(abi.encodeWithSelector(Recovery.DelayNotShorter.selector, 30 days, 30 days));
        _startRecovery(stranger);
    }

    function test_theStarterCannotNameAnotherOwnerWithoutWithdrawing() public {
        _startRecovery(paper);
        vm.expectRevert(abi.encodeWithSelector(Recovery.DelayNotShorter.selector, 30 days, 30 days));
        vm.prank(paper);
        account.startRecovery(stranger);
    }
}
