// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract TransferOwnershipTest is AccountTest {
    function test_theNewOwnerTakesOverAtOnce() public {
        vm.expectEmit(address(account));
        emit Ownership.OwnerChanged(owner, newOwner);
        vm.prank(owner);
        account.transferOwnership(newOwner);

        vm.assertEq(account.owner(), newOwner);
        vm.assertEq(account.epoch(), 1);
        vm.prank(newOwner);
        account.execute(payee, 1, "");
        _expectNotAuthorized(owner);
        account.execute(payee, 1, "");
    }

    function test_onlyTheNewOwnersOperationsAreValid() public onEveryEntryPoint {
        _assertSucceeds(_operation(owner, abi.encodeCall(Recovery.transferOwnership, (newOwner))));
        _assertBadSignature(_operation(owner, _pay(1)));
        _assertSucceeds(_operation(newOwner, _pay(1)));
    }

    function test_recoverersStayWithTheirTerms() public {
        bytes memory before = abi.encode(account.recoverers());
        _handOver(newOwner);
        vm.assertEq(abi.encode(account.recoverers()), before);
    }

    function test_theNewOwnerStopsBeingARecoverer() public {
        _handOver(paper);
        vm.assertFalse(_isRecoverer(paper));
        vm.assertEq(account.recoverers().length, 2);
    }

    function test_theFirstOwnerCanComeBack() public {
        _handOver(newOwner);
        _handOver(owner);
        vm.assertEq(account.owner(), owner);
        vm.assertEq(account.epoch(), 2);
    }

    function test_zeroTheAccountAndTheOwnerAreRefused() public {
        address[3] memory keys = [address(0), address(account), owner];
        for (uint256 i; i < keys.length; ++i) {
            vm.expectRevert(_error(Ownership.InvalidKey.selector, keys[i]));
            vm.prank(owner);
            account.transferOwnership(keys[i]);
        }
    }

    function test_onlyTheOwnerHandsOver() public {
        _expectNotAuthorized(device);
        account.transferOwnership(device);
    }
}
