// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Quotes, Way} from "../../paymaster/Quotes.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V06, V07, V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";
import {PaymasterTest} from "./PaymasterTest.sol";

contract QuotesTest is PaymasterTest {
    uint256 private constant CURVE_ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;

    function test_aSponsoredOperationCostsTheAccountNothingAndLandsOnce() public onEveryEntryPoint {
        _allow(HELD);
        Operation memory op = _paid(Way.Sponsored, _pay(1));
        Outcome memory outcome = _send(op);
        vm.assertTrue(outcome.success);
        vm.assertEq(address(account).balance, 10 ether - 1);
        vm.assertEq(_charged(), 0);
        vm.assertEq(_deposit(), 1 ether - outcome.fee);
        _assertRejected(op, "AA25 invalid account nonce");
    }

    function test_aQuoteExpires() public onEveryEntryPoint {
        vm.warp(EXPIRY + 1);
        _assertRejected(_paid(Way.Sponsored, _pay(1)), "AA32 paymaster expired or not due");
        vm.warp(EXPIRY);
        _assertSucceeds(_paid(Way.Sponsored, _pay(1)));
    }

    function test_aQuoteCoversEveryField() public onEveryEntryPoint {
        _allow(HELD);
        for (uint256 field; field < (entryPoint == V06 ? 8 : 10); ++field) {
            Operation memory op = _paid(Way.Prepaid, _pay(1));
            if (field == 0) op.sender = address(_newAccountWithAllowance());
            if (field == 1) op.nonce = 1 << 64;
            if (field == 2) op.callData = _pay(2);
            if (field == 3) ++op.callGas;
            if (field == 4) ++op.verificationGas;
            if (field == 5) ++op.preVerificationGas;
            if (field == 6) ++op.maxFee;
            if (field == 7) ++op.priorityFee;
            if (field == 8) ++op.paymasterVerificationGas;
            if (field == 9) ++op.postOpGas;
            _assertNotOurs(op);
        }
    }

    function test_aQuoteCoversItsTerms() public onEveryEntryPoint {
        _allow(HELD);
        // The way, and the last bytes of the expiry, the token, the rate and the overhead.
        uint8[5] memory places = [0, 6, 26, 42, 45];
        for (uint256 i; i < places.length; ++i) {
            Operation memory op = _paid(Way.Postpaid, _pay(1));
            op.paymasterData[places[i]] ^= 0x03;
            _assertNotOurs(op);
        }
    }

    function test_aQuoteHoldsOnOneChainForOnePaymaster() public onEveryEntryPoint {
        Operation memory op = _paid(Way.Sponsored, _pay(1));
        vm.chainId(1);
        _assertNotOurs(op);
        vm.chainId(31_337);
        op.paymaster = address(_newPaymaster());
        _assertNotOurs(op);
    }

    function test_aQuoteHoldsForOneEntryPoint() public {
        _use(V07);
        Operation memory op = _paid(Way.Sponsored, _pay(1));
        _use(V08);
        _assertNotOurs(op);
    }

    function test_onlyAPresentSignerCounts() public onEveryEntryPoint {
        _assertNotOurs(_quoted(operator, _draft(0, _pay(1)), _terms(Way.Sponsored)));
        vm.prank(operator);
        paymaster.setSigner(quoter, false);
        _assertNotOurs(_paid(Way.Sponsored, _pay(1)));
    }

    function test_theTwinOfASignatureDoesNotCount() public onEveryEntryPoint {
        Operation memory op = _paid(Way.Sponsored, _pay(1));
        bytes memory data = op.paymasterData;
        uint256 s;
        for (uint256 i = 39; i < 71; ++i) {
            s = s << 8 | uint8(data[i]);
        }
        for (uint256 i; i < 32; ++i) {
            data[39 + i] = bytes32(CURVE_ORDER - s)[i];
        }
        data[71] ^= 0x07;
        _assertNotOurs(op);
    }

    function test_malformedTermsAreRefusedEvenIfSigned() public onEveryEntryPoint {
        bytes[4] memory terms = [
            abi.encodePacked(Way.Sponsored, EXPIRY, uint8(0)),
            abi.encodePacked(Way.Sponsored, uint48(0)),
            abi.encodePacked(Way.Postpaid, EXPIRY),
            abi.encodePacked(uint8(3), EXPIRY)
        ];
        for (uint256 i; i < terms.length; ++i) {
            Operation memory op = _signed(owner, _quoted(quoter, _draft(0, _pay(1)), terms[i]));
            _assertPaymasterRefuses(op, abi.encodePacked(Quotes.MalformedQuote.selector));
        }
    }

    function _newAccountWithAllowance() private returns (address other) {
        other = address(_newAccount(owner, 1));
        token.mint(other, HELD);
        vm.prank(other);
        token.approve(address(paymaster), HELD);
    }

    /// @dev The owner signs the changed operation anew, so only the quote can be at fault.
    function _assertNotOurs(Operation memory op) private {
        _assertRejected(_signed(owner, op), "AA34 signature error");
    }
}
