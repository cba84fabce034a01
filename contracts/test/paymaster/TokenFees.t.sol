// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Way} from "../../paymaster/Quotes.sol";
import {SparekeyPaymaster} from "../../paymaster/SparekeyPaymaster.sol";
import {OddToken} from "../mocks/OddToken.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V06, V07, V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";
import {PaymasterTest} from "./PaymasterTest.sol";

contract TokenFeesTest is PaymasterTest {
    function test_payingBeforeRefundsTheRest() public onEveryEntryPoint {
        _allow(HELD);
        Operation memory op = _paid(Way.Prepaid, _pay(1));
        Outcome memory outcome = _send(op);
        vm.assertTrue(outcome.success);
        _assertNear(_charged(), outcome.fee);
        vm.assertEq(token.balanceOf(address(paymaster)), _charged());
        vm.assertEq(token.allowance(address(account), address(paymaster)), HELD - _maxCost(op));
    }

    function test_payingBeforeNeedsAnEarlierAllowance() public onEveryEntryPoint {
        Operation memory op = _paid(Way.Prepaid, _payAndApprove(HELD));
        _allow(_maxCost(op) - 1);
        _assertPaymasterRefuses(
            op, abi.encodeWithSelector(SparekeyPaymaster.CannotCollect.selector, token, _maxCost(op))
        );
    }

    function test_aFailedOperationPaysBeforeAndIsRefunded() public onEveryEntryPoint {
        _allow(HELD);
        Outcome memory outcome = _send(_paid(Way.Prepaid, _pay(11 ether)));
        vm.assertFalse(outcome.success);
        _assertNear(_charged(), outcome.fee);
    }

    function test_aRefundThatFailsLeavesTheCallsStanding() public onEveryEntryPoint {
        _allow(HELD);
        token.setQuirk(OddToken.Quirk.ReturnsFalse);
        Operation memory op = _paid(Way.Prepaid, _pay(1));
        _assertSucceeds(op);
        vm.assertEq(payee.balance, 1);
        vm.assertEq(_charged(), _maxCost(op));
    }

    function test_payingAfterUsesAnApprovalInTheSameOperation() public onEveryEntryPoint {
        Outcome memory outcome = _send(_paid(Way.Postpaid, _payAndApprove(_maxCost(_draft(0, _pay(1))))));
        vm.assertTrue(outcome.success);
        vm.assertEq(payee.balance, 1);
        _assertNear(_charged(), outcome.fee);
    }

    function test_notPayingAfterUndoesTheCallsAndCostsAtMostTheQuote() public onEveryEntryPoint {
        Operation memory op = _paid(Way.Postpaid, _payAndApprove(0));
        Outcome[] memory outcomes = _send(op, _operation(owner, _pay(5)));
        vm.assertFalse(outcomes[0].success);
        vm.assertTrue(outcomes[1].success, "the rest of the bundle goes on");
        vm.assertEq(payee.balance, 5);
        vm.assertEq(_charged(), 0);
        vm.assertLe(1 ether - _deposit(), _maxCost(op));
    }

    function test_v06CollectsFromTheAllowanceThatAnOperationTriedToWithdraw() public {
        _use(V06);
        _allow(HELD);
        Outcome memory outcome = _send(_paid(Way.Postpaid, _payAndApprove(0)));
        vm.assertFalse(outcome.success);
        _assertNear(_charged(), outcome.fee);
    }

    function test_aFailedOperationPaysAfterOnlyFromAnEarlierAllowance() public onEveryEntryPoint {
        vm.assertFalse(_send(_paid(Way.Postpaid, _pay(11 ether))).success);
        vm.assertEq(_charged(), 0);
        _allow(HELD);
        Outcome memory outcome = _send(_paid(Way.Postpaid, _pay(11 ether)));
        _assertNear(_charged(), outcome.fee);
    }

    function test_aHugeCallLimitIsPaidForByItsSender() public onEveryEntryPoint {
        _allow(HELD);
        Operation memory op = _draft(0, _pay(1));
        op.callGas = 20_000_000;
        Outcome memory outcome = _send(_signed(owner, _quoted(quoter, op, _terms(Way.Postpaid))));
        _assertNear(_charged(), outcome.fee);
    }

    /// forge-config: default.fuzz.runs = 64
    function test_noTermsTakeMoreThanTheGreatestFeeAtTheRate(uint8 pick, uint64 rate, uint24 overheadGas) public {
        _use([V06, V07, V08][pick % 3]);
        _allow(HELD);
        Way way = pick & 4 == 0 ? Way.Prepaid : Way.Postpaid;
        bytes memory terms = abi.encodePacked(way, EXPIRY, token, uint128(rate), overheadGas);
        Operation memory op = _signed(owner, _quoted(quoter, _draft(0, _pay(1)), terms));
        _assertSucceeds(op);
        vm.assertLe(_charged(), (_maxCost(op) * rate + 1e18 - 1) / 1e18);
    }

    function _assertNear(uint256 charged, uint256 fee) private pure {
        vm.assertLe(fee * 93 / 100, charged);
        vm.assertLe(charged, fee * 120 / 100);
    }
}
