// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Execution} from "../../account/Execution.sol";
import {Callee, FailingConstructor} from "../mocks/Callee.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {vm} from "../rig/Vm.sol";

contract CreateContractTest is AccountTest {
    function test_theConstructorSeesTheAccountAsItsSender() public {
        vm.expectEmit(address(account));
        emit Execution.ContractCreated(_firstCreated());
        vm.prank(owner);
        address created = account.createContract(5, type(Callee).creationCode);

        vm.assertEq(created, _firstCreated());
        vm.assertEq(Callee(created).creator(), address(account));
        vm.assertEq(created.balance, 5);
    }

    function test_anOperationCreatesAContract() public onEveryEntryPoint {
        _assertSucceeds(_operation(owner, abi.encodeCall(Execution.createContract, (0, type(Callee).creationCode))));
        vm.assertEq(Callee(_firstCreated()).creator(), address(account));
    }

    function test_aFailedConstructorRevertsWithItsReason() public {
        vm.expectRevert(abi.encodeWithSelector(Callee.Refused.selector, 7));
        vm.prank(owner);
        account.createContract(0, type(FailingConstructor).creationCode);
    }

    function test_endowingMoreThanTheBalanceReverts() public {
        vm.expectRevert(bytes(""));
        vm.prank(owner);
        account.createContract(10 ether + 1, type(Callee).creationCode);
    }

    function test_onlyTheOwnerCreates() public {
        _expectNotAuthorized(device);
        account.createContract(0, "");
    }

    function _firstCreated() private view returns (address) {
        // The RLP list of the account and its first nonce, 1.
        return address(uint160(uint256(keccak256(abi.encodePacked(hex"d694", account, hex"01")))));
    }
}
