// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Recovery} from "../../account/Recovery.sol";
import {Validation} from "../../account/Validation.sol";
import {MockPaymaster} from "../mocks/Paymaster.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V06, V07, V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

contract RecovererFeesTest is AccountTest {
    MockPaymaster private paymaster = new MockPaymaster();

    function setUp() public override {
        super.setUp();
        _use(V08);
        address[3] memory all = [V06, V07, V08];
        for (uint256 i; i < all.length; ++i) {
            IEntryPoint(all[i]).depositTo{value: 1 ether}(address(paymaster));
        }
    }

    function test_theDebitIsTheEntryPointsOwnPrefund() public onEveryEntryPoint {
        _assertSucceeds(_start());
        // With no deposit before, the account sent the EntryPoint the whole prefund.
        vm.assertEq(_debited(), 10 ether - address(account).balance);
        vm.assertEq(_termsOf(device).feeAllowance, ALLOWANCE);
    }

    /// forge-config: default.fuzz.runs = 32
    function testFuzz_withAPaymasterTheDebitIsThePrefundRoundedUpToGwei(uint16[5] memory extraGas, uint32 maxFee)
        public
        onEveryEntryPoint
    {
        _list(true);
        Operation memory op = _sponsoredStart();
        op.callGas += extraGas[0];
        op.verificationGas += extraGas[1];
        op.preVerificationGas += extraGas[2];
        op.paymasterVerificationGas += extraGas[3];
        op.postOpGas += extraGas[4];
        op.maxFee = maxFee;

        _assertSucceeds(_signed(paper, op));
        vm.assertEq(_debited(), (paymaster.prefund() + 1 gwei - 1) / 1 gwei * 1 gwei);
    }

    function test_aDepositDoesNotLowerTheDebit() public onEveryEntryPoint {
        IEntryPoint(entryPoint).depositTo{value: 1 ether}(address(account));
        _assertSucceeds(_start());
        vm.assertEq(_debited(), _prefund());
    }

    function test_aFailedOperationCountsToo() public onEveryEntryPoint {
        Outcome memory outcome = _send(_recovererOperation(paper, Recovery.Step.Withdraw));
        _assertFailed(outcome, _error(Recovery.NoRecovery.selector));
        vm.assertEq(_debited(), _prefund());
    }

    function test_anAllowanceCanBeSpentExactly() public onEveryEntryPoint {
        _allow(_prefund());
        _assertSucceeds(_start());
        vm.assertEq(_termsOf(paper).feeAllowance, 0);
    }

    function test_aFeeAboveTheAllowanceIsRefused() public onEveryEntryPoint {
        uint96 allowance = _prefund() - 1 gwei;
        _allow(allowance);
        _assertRefused(_start(), abi.encodeWithSelector(Recovery.FeeAllowanceExceeded.selector, _prefund(), allowance));
    }

    function test_operationsInOneBundleShareTheAllowance() public onEveryEntryPoint {
        _allow(2 * _prefund() - 1 gwei);
        Operation memory start = _start();
        Operation memory withdraw = _recovererOperation(paper, Recovery.Step.Withdraw);
        vm.expectRevert();
        _send(start, withdraw);
        _assertSucceeds(start);
    }

    function test_directCallsNeedNoAllowance() public {
        _allow(0);
        _startRecovery(paper);
        _assertRunning(paper, newOwner, START + 30 days);
    }

    function test_aPaymasterMustBeListed() public onEveryEntryPoint {
        _assertPaymasterRefused();
        _list(true);
        _assertSucceeds(_sponsoredStart());
        vm.assertEq(address(account).balance, 10 ether);
    }

    function test_aPaymasterCanBeTakenOffTheList() public onEveryEntryPoint {
        _list(true);
        _list(false);
        _assertPaymasterRefused();
    }

    function test_aHandOverVoidsTheListForGood() public onEveryEntryPoint {
        _list(true);
        _handOver(stranger);
        _assertPaymasterRefused();
        _handOver(owner);
        _assertPaymasterRefused();
    }

    function test_aRecoveryVoidsTheList() public {
        _list(true);
        _recover();
        _assertPaymasterRefused();
    }

    function test_onlyTheOwnerListsAPaymaster() public {
        _expectNotAuthorized(paper);
        account.listPaymaster(address(paymaster), true);
    }

    function _assertPaymasterRefused() private {
        vm.assertFalse(account.isPaymasterListed(address(paymaster)));
        _assertRefused(_sponsoredStart(), _error(Validation.PaymasterNotListed.selector, address(paymaster)));
    }

    function _list(bool listed) private {
        vm.expectEmit(address(account));
        emit Validation.PaymasterListed(address(paymaster), listed);
        vm.prank(owner);
        account.listPaymaster(address(paymaster), listed);
    }

    function _allow(uint96 allowance) private {
        vm.prank(owner);
        account.setRecoverer(paper, 30 days, allowance);
    }

    function _start() private view returns (Operation memory) {
        return _recovererOperation(paper, Recovery.Step.Start);
    }

    function _sponsoredStart() private view returns (Operation memory op) {
        op = _recovererDraft(paper, Recovery.Step.Start);
        op.paymaster = address(paymaster);
        return _signed(paper, op);
    }

    /// @dev Of an operation without a paymaster.
    function _prefund() private view returns (uint96) {
        Operation memory op = _draft(0, "");
        return uint96((op.callGas + op.verificationGas + op.preVerificationGas) * op.maxFee);
    }

    function _debited() private view returns (uint256) {
        return ALLOWANCE - _termsOf(paper).feeAllowance;
    }
}
