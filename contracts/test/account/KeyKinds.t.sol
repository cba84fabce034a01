// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Recovery} from "../../account/Recovery.sol";
import {FixedAnswer, MockContractKey, MockVerifier, verifierKeyId, verifierSignature} from "../mocks/Keys.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

contract KeyKindsTest is AccountTest {
    uint256 private constant CURVE_ORDER = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;

    MockContractKey private contractKey = new MockContractKey();
    MockVerifier private verifier = new MockVerifier();

    // An EOA

    function test_theHighSTwinOfASignatureIsRejected() public onEveryEntryPoint {
        Operation memory op = _draft(0, _pay(1));
        bytes32 digest = bundler.digest(entryPoint, op);
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(secretOf[owner], digest);
        (v, s) = (v == 27 ? 28 : 27, bytes32(CURVE_ORDER - uint256(s)));
        vm.assertEq(ecrecover(digest, v, r, s), owner);

        op.signature = abi.encodePacked(r, s, v);
        _assertBadSignature(op);
    }

    function test_aSignatureHasNoSecondEncoding() public {
        Operation memory op = _draft(0, _pay(1));
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(secretOf[owner], bundler.digest(entryPoint, op));
        _assertInvalid(op, abi.encodePacked(r, uint256(s) | uint256(v - 27) << 255));
        _assertInvalid(op, abi.encodePacked(r, s, v - 27));
        _assertInvalid(op, abi.encodePacked(r, s, v, hex"00"));
        _assertInvalid(op, abi.encodePacked(r, s, v, hex"71"));
    }

    function test_shortSignaturesAreInvalidAndDoNotRevert() public {
        Operation memory op = _draft(0, _pay(1));
        _assertInvalid(op, "");
        _assertInvalid(op, hex"71");
        _assertInvalid(op, hex"79");
        _assertInvalid(op, hex"0079");
        _assertInvalid(op, hex"000079");
        _assertInvalid(op, hex"ffff79");
        _assertInvalid(op, new bytes(65));
    }

    function test_aWrongSignatureNeverCallsTheZeroAddress() public {
        // ERC-7562 forbids a look at an address without code, and gas is estimated with a wrong signature.
        vm.expectCall(address(0), "", 0);
        _assertBadSignature(_operation(stranger, _pay(1)));
    }

    function testFuzz_garbageOfAnyKindIsInvalidAndDoesNotRevert(bytes calldata body, uint8 signerLength) public {
        Operation memory op = _draft(0, _pay(1));
        _assertInvalid(op, body);
        _assertInvalid(op, abi.encodePacked(body, hex"71"));
        _assertInvalid(op, abi.encodePacked(body, uint16(signerLength), hex"79"));
    }

    // An ERC-1271 contract

    function test_aContractKeyOwns() public onEveryEntryPoint {
        _handOver(address(contractKey));
        Operation memory op = _draft(0, _pay(1));
        contractKey.approve(bundler.digest(entryPoint, op), "proof");
        _assertInvalid(op, "other\x71");
        _assertInvalid(op, "proof\x72");
        op.signature = "proof\x71";
        _assertSucceeds(op);
    }

    function test_aContractKeyRecoversWithASignatureAsLongAsAnEoas() public onEveryEntryPoint {
        vm.prank(owner);
        account.setRecoverer(address(contractKey), 1 days, ALLOWANCE);
        Operation memory op = _recovererDraft(address(contractKey), Recovery.Step.Start);
        contractKey.approve(bundler.digest(entryPoint, op), new bytes(64));
        op.signature = bytes.concat(new bytes(64), hex"71");
        _assertSucceeds(op);
    }

    function test_onlyTheExactMagicValueIsConsent() public {
        bytes4 magic = MockContractKey.isValidSignature.selector;
        _assertNeverConsents(address(new FixedAnswer(abi.encode(magic), true)));
        _assertNeverConsents(address(new FixedAnswer(abi.encodePacked(magic), false)));
        _assertNeverConsents(address(new FixedAnswer(abi.encode(true), false)));
        _assertNeverConsents(address(new FixedAnswer("", false)));
        // The identity precompile's answer begins with the selector that it was asked with.
        _assertNeverConsents(address(4));
    }

    // An ERC-7913 verifier

    function test_aVerifierKeyOwns() public onEveryEntryPoint {
        account = _newAccount(verifierKeyId(address(verifier), "key"), 0);
        _assertSucceeds(_proven("key", _draft(0, _pay(1))));
    }

    function test_aVerifierKeyRecovers() public onEveryEntryPoint {
        address key = verifierKeyId(address(verifier), "key");
        vm.prank(owner);
        account.setRecoverer(key, 1 days, ALLOWANCE);
        _assertSucceeds(_proven("key", _recovererDraft(key, Recovery.Step.Start)));
        _assertRunning(key, newOwner, START + 1 days);
    }

    function test_aVerifierKeyMayBeEmptyOrLong() public {
        // The second makes a signature of 65 bytes, and the third needs both bytes of the length.
        uint16[3] memory lengths = [0, 10, 300];
        for (uint256 i; i < lengths.length; ++i) {
            bytes memory key = new bytes(lengths[i]);
            _handOver(verifierKeyId(address(verifier), key));
            _assertSucceeds(_proven(key, _draft(0, _pay(1))));
        }
    }

    function test_theVerifierTheKeyTheProofAndTheKindMustAllMatch() public {
        _handOver(verifierKeyId(address(verifier), "key"));
        Operation memory op = _draft(0, _pay(1));
        bytes memory proof = verifier.prove("key", bundler.digest(entryPoint, op));

        _assertInvalid(op, verifierSignature(address(new MockVerifier()), "key", proof));
        _assertBadSignature(_proven("another key", op));
        _assertInvalid(op, verifierSignature(address(verifier), "key", verifier.prove("key", 0)));
        _assertInvalid(op, abi.encodePacked(verifier, "key", proof, uint16(23), hex"78"));
    }

    function test_aSignerShorterThanAnAddressIsInvalid() public {
        _handOver(address(uint160(uint256(keccak256("short")))));
        _assertInvalid(_draft(0, _pay(1)), abi.encodePacked("short", new bytes(32), uint16(5), hex"79"));
    }

    function test_aSignerThatRunsIntoTheTrailerIsInvalid() public {
        _handOver(verifierKeyId(address(verifier), hex"00"));
        _assertInvalid(_draft(0, _pay(1)), abi.encodePacked(verifier, uint16(21), hex"79"));
    }

    function test_aVerifierWithoutCodeAgreesToNothing() public {
        _handOver(verifierKeyId(stranger, "key"));
        _assertInvalid(_draft(0, _pay(1)), verifierSignature(stranger, "key", "proof"));
    }

    function _assertNeverConsents(address key) private {
        _handOver(key);
        _assertInvalid(_draft(0, _pay(1)), "proof\x71");
    }

    function _assertInvalid(Operation memory op, bytes memory signature) private {
        op.signature = signature;
        _assertBadSignature(op);
    }

    function _proven(bytes memory key, Operation memory op) private view returns (Operation memory) {
        op.signature = verifierSignature(address(verifier), key, verifier.prove(key, bundler.digest(entryPoint, op)));
        return op;
    }
}
