// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Recovery} from "../../account/Recovery.sol";
import {MockAggregator, MockVerifier, verifierKeyId, verifierSignature} from "../mocks/Keys.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

contract AggregationTest is AccountTest {
    MockAggregator private aggregator = new MockAggregator();

    function setUp() public override {
        super.setUp();
        _handOver(verifierKeyId(address(aggregator), "key"));
    }

    function test_aSignatureWithoutAProofIsLeftToTheAggregator() public onEveryEntryPoint {
        Operation memory op = _payment(address(aggregator), "key", "");
        vm.expectRevert(_error(IEntryPoint.SignatureValidationFailed.selector, address(aggregator)));
        bundler.sendAggregated(entryPoint, op, address(aggregator), "bad");

        vm.assertTrue(bundler.sendAggregated(entryPoint, op, address(aggregator), "good").success);
        vm.assertEq(payee.balance, 1);
    }

    function test_itIsRejectedOutsideAnAggregatedBundle() public onEveryEntryPoint {
        _assertBadSignature(_payment(address(aggregator), "key", ""));
    }

    function test_theSameKeyCanProveAnOperationItself() public onEveryEntryPoint {
        bytes memory proof = aggregator.prove("key", bundler.digest(entryPoint, _draft(0, _pay(1))));
        _assertSucceeds(_payment(address(aggregator), "key", proof));
    }

    function test_aWrongProofIsNotLeftToTheAggregator() public {
        _assertSignatureFails(_payment(address(aggregator), "key", "wrong"));
    }

    function test_anotherKeyOrAggregatorIsNotAsked() public {
        _assertSignatureFails(_payment(address(aggregator), "another key", ""));
        _assertSignatureFails(_payment(address(new MockAggregator()), "key", ""));
    }

    function test_aVerifierThatMakesNoPromiseIsNoAggregator() public {
        address verifier = address(new MockVerifier());
        _handOver(verifierKeyId(verifier, "key"));
        _assertSignatureFails(_payment(verifier, "key", ""));
    }

    function test_aRecovererMustProveItsOperationItself() public {
        address key = verifierKeyId(address(aggregator), "recoverer");
        vm.prank(account.owner());
        account.setRecoverer(key, 1 days, ALLOWANCE);
        Operation memory op = _recovererDraft(key, Recovery.Step.Start);
        op.signature = verifierSignature(address(aggregator), "recoverer", "");
        _assertSignatureFails(op);
    }

    function _payment(address verifier, bytes memory key, bytes memory proof)
        private
        view
        returns (Operation memory op)
    {
        op = _draft(0, _pay(1));
        op.signature = verifierSignature(verifier, key, proof);
    }

    /// @dev Asks the account itself: `handleOps` reports an unexpected aggregator as a bad signature too.
    function _assertSignatureFails(Operation memory op) private {
        bytes memory validation = bundler.encodeValidation(entryPoint, op, bundler.hash(entryPoint, op), 0);
        vm.prank(entryPoint);
        (bool success, bytes memory validationData) = address(account).call(validation);
        vm.assertTrue(success);
        vm.assertEq(validationData, abi.encode(1));
    }
}
