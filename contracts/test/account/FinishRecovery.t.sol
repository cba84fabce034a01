// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract FinishRecoveryTest is AccountTest {
    function test_anyoneFinishesAfterTheDelay() public {
        _startRecovery(device);
        vm.warp(START + 4 days);
        vm.expectEmit(address(account));
        emit Recovery.RecoveryFinished(device, newOwner);
        vm.expectEmit(address(account));
        emit Ownership.OwnerChanged(owner, newOwner);
        vm.prank(stranger);
        account.finishRecovery();

        vm.assertEq(account.owner(), newOwner);
        _assertIdle();
    }

    function test_anHeirWaits365DaysToTheSecond() public {
        _assertWaitsExactly(heir, 365 days);
    }

    function test_theLongestDelayDoesNotOverflow() public {
        testFuzz_everyDelayIsWaitedToTheSecond(type(uint32).max);
    }

    function testFuzz_everyDelayIsWaitedToTheSecond(uint32 delay) public {
        vm.prank(owner);
        account.setRecoverer(heir, delay, 0);
        _assertWaitsExactly(heir, delay);
    }

    function test_aDelayOfZeroFinishesAtOnce() public {
        vm.prank(owner);
        account.setRecoverer(device, 0, 0);
        _startRecovery(device);
        account.finishRecovery();
        vm.assertEq(account.owner(), newOwner);
    }

    function test_onlyTheNewOwnerActsAfterwards() public onEveryEntryPoint {
        _recover();
        _assertSucceeds(_operation(newOwner, _pay(1)));
        _assertBadSignature(_operation(owner, _pay(1)));
        _expectNotAuthorized(owner);
        account.execute(payee, 1, "");
    }

    function test_recoverersStayWithTheirTerms() public {
        bytes memory before = abi.encode(account.recoverers());
        _recover();
        vm.assertEq(abi.encode(account.recoverers()), before);
    }

    function test_aRecovererThatNamedItselfStopsBeingOne() public {
        newOwner = device;
        _recover();
        vm.assertEq(account.owner(), device);
        vm.assertFalse(_isRecoverer(device));
        vm.assertEq(account.recoverers().length, 2);
    }

    function test_thereIsNothingToFinishWhenIdle() public {
        vm.expectRevert(Recovery.NoRecovery.selector);
        account.finishRecovery();
    }

    function test_aRecoveryFinishesOnlyOnce() public {
        _recover();
        vm.expectRevert(Recovery.NoRecovery.selector);
        account.finishRecovery();
    }

    function _assertWaitsExactly(address starter, uint256 delay) private {
        _startRecovery(starter);
        vm.warp(START + delay - 1);
        vm.expectRevert(abi.encodeWithSelector(Recovery.RecoveryNotReady.selector, START + delay));
        account.finishRecovery();

        vm.warp(START + delay);
        account.finishRecovery();
        vm.assertEq(account.owner(), newOwner);
    }
}
