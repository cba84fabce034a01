// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Execution} from "../../account/Execution.sol";
import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {Callee} from "../mocks/Callee.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Outcome} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

contract ExecuteBatchTest is AccountTest {
    Callee private callee = new Callee();

    function test_callsRunInOrder() public onEveryEntryPoint {
        Execution.Call[] memory calls = _calls(_note(1), _note(2));
        _assertSucceeds(_operation(owner, abi.encodeWithSignature("executeBatch((address,uint256,bytes)[])", calls)));
        vm.assertEq(abi.encodePacked(callee.notes()), abi.encode(1, 2));
        vm.assertEq(address(callee).balance, 3);
    }

    function test_oneFailureUndoesAll() public onEveryEntryPoint {
        Execution.Call[] memory calls = _calls(_payCall(1), _callCallee(abi.encodeCall(Callee.refuse, (3))));
        Outcome memory outcome = _send(_operation(owner, abi.encodeCall(Execution.executeBatch, (calls))));
        _assertFailed(outcome, abi.encodeWithSelector(Callee.Refused.selector, 3));
        vm.assertEq(payee.balance, 0);
    }

    function test_etherSentWithTheBatchCanBeSpentInIt() public {
        vm.deal(owner, 1 ether);
        vm.prank(owner);
        account.executeBatch{value: 1 ether}(_calls(_payCall(10 ether), _payCall(1 ether)));
        vm.assertEq(payee.balance, 11 ether);
    }

    function test_anEmptyBatchSucceeds() public {
        vm.prank(owner);
        account.executeBatch(new Execution.Call[](0));
    }

    function test_aStrangerOrARecovererCannotSendABatch() public {
        _expectNotAuthorized(stranger);
        account.executeBatch(_calls(_payCall(1), _payCall(1)));
        _expectNotAuthorized(device);
        account.executeBatch(_calls(_payCall(1), _payCall(1)));
    }

    function test_aHandOverCanEndABatch() public {
        vm.prank(owner);
        account.executeBatch(_calls(_payCall(1), _handOverCall()));
        vm.assertEq(account.owner(), newOwner);
    }

    function test_nothingFollowsAHandOver() public {
        vm.expectRevert(Ownership.OwnerHasChanged.selector);
        vm.prank(owner);
        account.executeBatch(_calls(_handOverCall(), _payCall(1)));
    }

    function test_nothingFollowsAHandOverInAnInnerBatch() public {
        bytes memory inner = abi.encodeCall(Execution.executeBatch, (_calls(_payCall(1), _handOverCall())));
        vm.expectRevert(Ownership.OwnerHasChanged.selector);
        vm.prank(owner);
        account.executeBatch(_calls(_selfCall(inner), _payCall(1)));
    }

    function test_aRecoveryThatACalleeStartsStopsTheBatch() public {
        vm.startPrank(owner);
        account.setRecoverer(address(callee), 1 days, 0);
        bytes memory start = abi.encodeCall(Recovery.startRecovery, (newOwner));
        Execution.Call memory relay = _callCallee(abi.encodeCall(Callee.relay, (address(account), start)));

        vm.expectRevert(Ownership.Frozen.selector);
        account.executeBatch(_calls(relay, _payCall(1)));
    }

    function _note(uint256 value) private view returns (Execution.Call memory) {
        return Execution.Call({to: address(callee), value: value, data: abi.encodeCall(Callee.note, (value))});
    }

    function _callCallee(bytes memory data) private view returns (Execution.Call memory) {
        return Execution.Call({to: address(callee), value: 0, data: data});
    }

    function _handOverCall() private view returns (Execution.Call memory) {
        return _selfCall(abi.encodeCall(Recovery.transferOwnership, (newOwner)));
    }
}
