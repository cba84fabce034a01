// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Execution} from "../../account/Execution.sol";
import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {Callee} from "../mocks/Callee.sol";
import {MockERC20} from "../mocks/Tokens.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract ExecuteTest is AccountTest {
    Callee private callee = new Callee();

    function test_theOwnerCallsWithoutABundler() public {
        vm.prank(owner);
        account.execute(address(callee), 5, abi.encodeCall(Callee.note, (42)));
        vm.assertEq(callee.caller(), address(account));
        vm.assertEq(callee.notes()[0], 42);
        vm.assertEq(address(callee).balance, 5);
    }

    function test_etherSentWithTheCallCanBeSpentInIt() public {
        vm.deal(owner, 1 ether);
        vm.prank(owner);
        account.execute{value: 1 ether}(payee, 11 ether, "");
        vm.assertEq(payee.balance, 11 ether);
    }

    function test_anOperationSendsAToken() public onEveryEntryPoint {
        MockERC20 token = MockERC20(vm.deployCode("Tokens.sol:MockERC20"));
        token.mint(address(account), 9);
        bytes memory transfer = abi.encodeCall(token.transfer, (payee, 4));

        _assertSucceeds(_operation(owner, abi.encodeCall(Execution.execute, (address(token), 0, transfer))));
        vm.assertEq(token.balanceOf(payee), 4);
    }

    function test_aFailedCallRevertsWithTheCalleesReason() public {
        vm.expectRevert(abi.encodeWithSelector(Callee.Refused.selector, 3));
        vm.prank(owner);
        account.execute(address(callee), 0, abi.encodeCall(Callee.refuse, (3)));
    }

    function test_sendingMoreThanTheBalanceReverts() public {
        vm.expectRevert(bytes(""));
        vm.prank(owner);
        account.execute(payee, 10 ether + 1, "");
    }

    function test_aStrangerOrARecovererCannotCall() public {
        _expectNotAuthorized(stranger);
        account.execute(payee, 1, "");
        _expectNotAuthorized(device);
        account.execute(payee, 1, "");
    }

    function test_theZeroAddressIsNoEntryPoint() public {
        // It is the sender of a simulation that names none, and equals an unset later EntryPoint.
        _expectNotAuthorized(address(0));
        account.execute(payee, 1, "");
    }

    function test_aCalleeCannotCallBackWithTheOwnersRights() public {
        bytes memory callBack = abi.encodeCall(Callee.relay, (address(account), _pay(1)));
        vm.expectRevert(_error(Ownership.NotAuthorized.selector, address(callee)));
        vm.prank(owner);
        account.execute(address(callee), 0, callBack);
    }

    function test_aCallToItselfHasTheOwnersRights() public {
        vm.prank(owner);
        account.execute(address(account), 0, abi.encodeCall(Recovery.removeRecoverer, (paper)));
        vm.assertFalse(_isRecoverer(paper));
    }
}
