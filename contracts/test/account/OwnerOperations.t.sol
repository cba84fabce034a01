// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Ownership} from "../../account/Ownership.sol";
import {MockPaymaster} from "../mocks/Paymaster.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V06, V07, V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

contract OwnerOperationsTest is AccountTest {
    function test_theAccountPaysForItsOperation() public onEveryEntryPoint {
        Outcome memory outcome = _send(_operation(owner, _pay(5)));
        vm.assertEq(payee.balance, 5);
        vm.assertEq(address(account).balance + _deposit(), 10 ether - 5 - outcome.fee);
    }

    function test_aDepositThatCoversTheFeeIsNotToppedUp() public onEveryEntryPoint {
        IEntryPoint(entryPoint).depositTo{value: 1 ether}(address(account));
        _assertSucceeds(_operation(owner, _pay(0)));
        vm.assertEq(address(account).balance, 10 ether);
    }

    function test_anAccountThatCannotPayGetsTheEntryPointsCode() public onEveryEntryPoint {
        vm.deal(address(account), 1);
        _assertRejected(_operation(owner, _pay(0)), "AA21 didn't pay prefund");
    }

    function test_theOwnerMayUseAPaymasterThatIsNotListed() public onEveryEntryPoint {
        Operation memory op = _draft(0, _pay(0));
        op.paymaster = address(new MockPaymaster());
        IEntryPoint(entryPoint).depositTo{value: 1 ether}(op.paymaster);
        _assertSucceeds(_signed(owner, op));
        vm.assertEq(address(account).balance, 10 ether);
    }

    function test_anOperationThatFailsAfterPayingUsesItsNonce() public onEveryEntryPoint {
        Operation memory op = _signed(owner, _draft(0, _pay(11 ether)));
        Outcome memory outcome = _send(op);
        vm.assertTrue(!outcome.success && outcome.fee != 0);

        vm.deal(address(account), 20 ether);
        _assertRejected(op, "AA25 invalid account nonce");
    }

    function test_anotherKeysSignatureIsRejected() public onEveryEntryPoint {
        _assertBadSignature(_operation(stranger, _pay(1)));
        _assertBadSignature(_operation(device, _pay(1)));
    }

    function test_eachVersionHasOneDigest() public onEveryEntryPoint {
        Operation memory op = _draft(0, _pay(1));
        bytes32 hash = bundler.hash(entryPoint, op);
        bytes32 prefixed = keccak256(abi.encodePacked("\x19Ethereum Signed Message:\n32", hash));

        op.signature = _sign(owner, entryPoint == V08 ? prefixed : hash);
        _assertBadSignature(op);
        op.signature = _sign(owner, entryPoint == V08 ? hash : prefixed);
        _assertSucceeds(op);
    }

    function test_noReplayOnAnotherChain() public onEveryEntryPoint {
        Operation memory op = _operation(owner, _pay(1));
        vm.chainId(1689);
        _assertBadSignature(op);
    }

    function test_noReplayOnAnotherAccountOfTheSameOwner() public onEveryEntryPoint {
        Operation memory op = _operation(owner, _pay(1));
        op.sender = address(_newAccount(owner, 1));
        _assertBadSignature(op);
    }

    function test_noReplayOnAnotherEntryPoint() public onEveryEntryPoint {
        Operation memory op = _operation(owner, _pay(1));
        address signedFor = entryPoint;
        address[3] memory all = [V06, V07, V08];
        for (uint256 i; i < all.length; ++i) {
            _use(all[i]);
            if (entryPoint != signedFor) _assertBadSignature(op);
        }
    }

    function test_onlyAnEntryPointAsksForValidation() public onEveryEntryPoint {
        _assertCannotValidate(stranger, entryPoint);
        _assertCannotValidate(owner, entryPoint);
        _assertCannotValidate(address(account), entryPoint);
    }

    function test_anEntryPointMustUseItsOwnFormat() public {
        _assertCannotValidate(V06, V07);
        _assertCannotValidate(V07, V06);
        _assertCannotValidate(V08, V06);
    }

    function _assertCannotValidate(address caller, address formatOf) private {
        bytes memory validation = bundler.encodeValidation(formatOf, _operation(owner, _pay(1)), 0, 1 ether);
        vm.prank(caller);
        (bool success, bytes memory reason) = address(account).call(validation);
        vm.assertFalse(success);
        vm.assertEq(reason, _error(Ownership.NotAuthorized.selector, caller));
    }

    function _deposit() private view returns (uint256) {
        return IEntryPoint(entryPoint).balanceOf(address(account));
    }
}
