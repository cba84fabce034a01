// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IPaymaster} from "account-abstraction/interfaces/IPaymaster.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {Ownable} from "solady/auth/Ownable.sol";
import {UserOperationV06} from "../../account/UserOperationV06.sol";
import {Treasury} from "../../paymaster/Treasury.sol";
import {V06, V07} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";
import {PaymasterTest} from "./PaymasterTest.sol";

contract TreasuryTest is PaymasterTest {
    function test_theOwnerStakesAndTakesEverythingBack() public onEveryEntryPoint {
        vm.deal(operator, 2 ether);
        token.mint(address(paymaster), 7);
        vm.startPrank(operator);
        paymaster.addStake{value: 2 ether}(entryPoint, 1 days);
        paymaster.unlockStake(entryPoint);
        vm.warp(START + 1 days);
        paymaster.withdrawStake(entryPoint, payee);
        paymaster.withdrawDeposit(entryPoint, payee, 1 ether);
        paymaster.withdrawToken(address(token), payee, 7);
        vm.stopPrank();
        vm.assertEq(payee.balance, 3 ether);
        vm.assertEq(token.balanceOf(payee), 7);
    }

    function test_notEvenTheSignerManagesFunds() public {
        bytes[6] memory calls = [
            abi.encodeCall(paymaster.addStake, (V07, 1)),
            abi.encodeCall(paymaster.unlockStake, (V07)),
            abi.encodeCall(paymaster.withdrawStake, (V07, payee)),
            abi.encodeCall(paymaster.withdrawDeposit, (V07, payee, 1)),
            abi.encodeCall(paymaster.withdrawToken, (address(token), payee, 0)),
            abi.encodeCall(paymaster.setSigner, (payee, true))
        ];
        for (uint256 i; i < calls.length; ++i) {
            vm.prank(quoter);
            (bool success, bytes memory reason) = address(paymaster).call(calls[i]);
            vm.assertFalse(success);
            vm.assertEq(reason, abi.encodePacked(Ownable.Unauthorized.selector));
        }
    }

    function test_slipsThatWouldLoseFundsAreRefused() public {
        vm.startPrank(operator);
        vm.expectRevert(_error(Treasury.NotAnEntryPoint.selector, address(token)));
        paymaster.addStake(address(token), 1);
        vm.expectRevert(Treasury.ZeroAddress.selector);
        paymaster.withdrawDeposit(V07, address(0), 1);
        vm.expectRevert(Treasury.ZeroAddress.selector);
        paymaster.setSigner(address(0), true);
        vm.expectRevert(Ownable.NewOwnerIsZeroAddress.selector);
        paymaster.renounceOwnership();
    }

    function test_onlyItsOwnEntryPointReachesEachHook() public {
        PackedUserOperation memory op;
        UserOperationV06 memory old;
        _expectRefusalOf(operator);
        paymaster.validatePaymasterUserOp(op, 0, 0);
        _expectRefusalOf(V07);
        paymaster.validatePaymasterUserOp(old, 0, 0);
        _expectRefusalOf(V06);
        paymaster.postOp(IPaymaster.PostOpMode.opSucceeded, "", 0, 0);
        _expectRefusalOf(operator);
        paymaster.postOp(IPaymaster.PostOpMode.opSucceeded, "", 0);
    }

    function _expectRefusalOf(address caller) private {
        vm.expectRevert(_error(Treasury.NotAnEntryPoint.selector, caller));
        vm.prank(caller);
    }
}
