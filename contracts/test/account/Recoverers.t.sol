// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract RecoverersTest is AccountTest {
    function test_allAreListedWithTheirTermsNewestFirst() public view {
        Recovery.Recoverer[] memory list = account.recoverers();
        vm.assertEq(list.length, 3);
        vm.assertEq(abi.encode(list[0]), abi.encode(device, 3 days, ALLOWANCE));
        vm.assertEq(abi.encode(list[1]), abi.encode(paper, 30 days, ALLOWANCE));
        vm.assertEq(abi.encode(list[2]), abi.encode(heir, 365 days, ALLOWANCE));
    }

    function test_settingAgainReplacesTheTermsInPlace() public {
        vm.expectEmit(address(account));
        emit Recovery.RecovererSet(paper, 0, 7 gwei);
        vm.prank(owner);
        account.setRecoverer(paper, 0, 7 gwei);

        vm.assertEq(account.recoverers().length, 3);
        vm.assertEq(abi.encode(account.recoverers()[1]), abi.encode(paper, 0, 7 gwei));
    }

    function test_anAllowanceIsRoundedDownToGwei() public {
        vm.prank(owner);
        account.setRecoverer(paper, 1, 2 gwei - 1);
        vm.assertEq(_termsOf(paper).feeAllowance, 1 gwei);
    }

    function test_aHugeAllowanceIsCappedNotWrapped() public {
        vm.prank(owner);
        account.setRecoverer(paper, 1, 2 ** 64 * 1 gwei);
        vm.assertEq(_termsOf(paper).feeAllowance, (2 ** 64 - 1) * 1 gwei);
    }

    function test_thereCanBeMany() public {
        vm.startPrank(owner);
        for (uint160 i = 1; i <= 300; ++i) {
            account.setRecoverer(address(i), 1, 0);
        }
        account.removeRecoverer(heir);
        vm.assertEq(account.recoverers().length, 302);
    }

    function test_removingAnyOneKeepsTheOthers() public {
        address[3] memory keys = [device, paper, heir];
        uint256 start = vm.snapshotState();
        for (uint256 removed; removed < keys.length; ++removed) {
            vm.revertToState(start);
            vm.expectEmit(address(account));
            emit Recovery.RecovererRemoved(keys[removed]);
            vm.prank(owner);
            account.removeRecoverer(keys[removed]);

            for (uint256 i; i < keys.length; ++i) {
                vm.assertTrue(_isRecoverer(keys[i]) == (i != removed));
            }
        }
    }

    function test_theListCanBeEmptiedAndFilledAgain() public {
        vm.startPrank(owner);
        account.removeRecoverer(paper);
        account.removeRecoverer(device);
        account.removeRecoverer(heir);
        vm.assertEq(account.recoverers().length, 0);

        account.setRecoverer(paper, 1, 0);
        vm.assertEq(account.recoverers().length, 1);
        vm.assertTrue(_isRecoverer(paper));
    }

    function test_zeroTheAccountAndTheOwnerCannotBeRecoverers() public {
        address[3] memory keys = [address(0), address(account), owner];
        for (uint256 i; i < keys.length; ++i) {
            vm.expectRevert(_error(Ownership.InvalidKey.selector, keys[i]));
            vm.prank(owner);
            account.setRecoverer(keys[i], 1 days, 0);
        }
    }

    function test_onlyARecovererCanBeRemoved() public {
        // The account's own address heads the list in storage.
        address[3] memory keys = [address(0), address(account), stranger];
        for (uint256 i; i < keys.length; ++i) {
            vm.expectRevert(_error(Recovery.NotARecoverer.selector, keys[i]));
            vm.prank(owner);
            account.removeRecoverer{gas: 1_000_000}(keys[i]);
        }
    }

    function test_onlyTheOwnerChangesRecoverers() public {
        _expectNotAuthorized(paper);
        account.setRecoverer(paper, 0, ALLOWANCE);
        _expectNotAuthorized(paper);
        account.removeRecoverer(device);
    }
}
