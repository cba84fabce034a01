// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IKeyVerifier} from "../../keys/KeySignature.sol";
import {vm} from "../rig/Vm.sol";
import {Assertion, CURVE_ORDER, PasskeyCheats, Passkeys, PrecompileStandIn} from "./Passkeys.sol";

/// @dev Every test runs once for each route.
abstract contract PasskeyVerifierTest {
    uint256 internal constant SECRET = 0xa11ce;
    bytes32 internal constant DIGEST = keccak256("digest");

    IKeyVerifier internal verifier = IKeyVerifier(vm.deployCode("PasskeyVerifier.sol:PasskeyVerifier"));
    bytes internal key = Passkeys.key(SECRET);

    function testFuzz_anAssertionOfTheDigestIsAccepted(uint128 seed, bytes32 digest) public view {
        uint256 secret = uint256(seed) + 1;
        bytes memory proof = Passkeys.assertion(digest, _route()).signedBy(secret).encode();
        vm.assertEq(uint32(verifier.verify(Passkeys.key(secret), digest, proof)), 0x024ad318);
    }

    function test_anotherKeysAssertionIsRefused() public view {
        _refuses(_draft().signedBy(SECRET + 1));
    }

    function test_anAssertionOfAnotherDigestIsRefused() public view {
        _refuses(Passkeys.assertion(keccak256("other"), _route()).signedBy(SECRET));
    }

    function test_aChallengeThatOnlyBeginsWithTheDigestIsRefused() public view {
        Assertion memory a = _draft();
        a.clientData = abi.encodePacked('{"type":"webauthn.get","challenge":"', Passkeys.challenge(DIGEST), 'AA"}');
        _refuses(a.signedBy(SECRET));
    }

    function test_aRegistrationIsRefused() public view {
        Assertion memory a = _draft();
        a.clientData = abi.encodePacked('{"type":"webauthn.create","challenge":"', Passkeys.challenge(DIGEST), '"}');
        a.challengeAt = 26;
        _refuses(a.signedBy(SECRET));
    }

    function test_fieldsMayComeInAnyOrderAndEndTheData() public view {
        Assertion memory a = _draft();
        a.clientData = abi.encodePacked('{"challenge":"', Passkeys.challenge(DIGEST), '","type":"webauthn.get"');
        (a.challengeAt, a.typeAt) = (1, 59);
        vm.assertTrue(_accepts(key, a.signedBy(SECRET).encode()));
    }

    function test_aPositionBeyondTheClientDataIsRefused() public view {
        Assertion memory a = _draft().signedBy(SECRET);
        a.typeAt = type(uint16).max;
        _refuses(a);
        (a.typeAt, a.challengeAt) = (1, uint16(a.clientData.length - 1));
        _refuses(a);
    }

    function test_theUserMustBePresentAndVerifiedAndTheBackupFlagsConsistent() public view {
        bytes memory good = hex"050d1d85";
        bytes memory bad = hex"0001041915";
        for (uint256 i; i < good.length + bad.length; ++i) {
            Assertion memory a = _draft();
            a.authenticatorData[32] = bytes.concat(good, bad)[i];
            vm.assertEq(_accepts(key, a.signedBy(SECRET).encode()), i < good.length, "flags");
        }
    }

    function test_authenticatorDataMayCarryExtensions() public view {
        Assertion memory a = _draft();
        a.authenticatorData = bytes.concat(a.authenticatorData, new bytes(300));
        vm.assertTrue(_accepts(key, a.signedBy(SECRET).encode()));
    }

    function test_shortAuthenticatorDataIsRefused() public view {
        Assertion memory a = _draft();
        a.authenticatorData = abi.encodePacked(sha256("localhost"), hex"05000000");
        _refuses(a.signedBy(SECRET));
    }

    function test_dataChangedAfterSigningIsRefused() public view {
        Assertion memory a = _draft().signedBy(SECRET);
        a.authenticatorData[36] = 0x09;
        _refuses(a);
        _refusesProof(bytes.concat(_draft().signedBy(SECRET).encode(), " "));
    }

    function test_theHighSTwinIsRefused() public view {
        Assertion memory a = _draft().signedBy(SECRET);
        a.s = CURVE_ORDER - a.s;
        _refuses(a);
    }

    function test_aZeroSignatureIsRefused() public view {
        _refuses(_draft());
    }

    function test_anUnknownRouteIsRefused() public view {
        Assertion memory a = _draft().signedBy(SECRET);
        a.route = 2;
        _refuses(a);
    }

    function test_aKeyOfAnotherLengthOrOffTheCurveIsRefused() public view {
        bytes memory proof = _draft().signedBy(SECRET).encode();
        vm.assertFalse(_accepts("", proof));
        vm.assertFalse(_accepts(bytes.concat(key, hex"00"), proof));
        vm.assertFalse(_accepts(new bytes(64), proof));
    }

    function test_aProofCutShortIsRefusedWithoutReverting() public view {
        bytes memory proof = _draft().signedBy(SECRET).encode();
        uint8[6] memory lengths = [0, 68, 70, 71, 107, 108];
        for (uint256 i; i < lengths.length; ++i) {
            bytes memory cut = new bytes(lengths[i]);
            for (uint256 at; at < cut.length; ++at) {
                cut[at] = proof[at];
            }
            _refusesProof(cut);
        }
    }

    function test_aWrongChallengeAndFlagsCostAsMuchAsTheRightOnes() public view {
        bytes memory real = _draft().signedBy(SECRET).encode();
        Assertion memory stub = Passkeys.assertion(keccak256("other"), _route());
        stub.authenticatorData[32] = 0;
        _gasOf(real);
        // The Solidity route's cost varies by a few in a hundred with the signature.
        vm.assertLe(_gasOf(real) * 95 / 100, _gasOf(stub.signedBy(SECRET).encode()));
    }

    function _route() internal pure virtual returns (uint8);

    function _draft() internal pure returns (Assertion memory) {
        return Passkeys.assertion(DIGEST, _route());
    }

    function _gasOf(bytes memory proof) internal view returns (uint256) {
        bytes memory point = key;
        uint256 before = gasleft();
        verifier.verify(point, DIGEST, proof);
        return before - gasleft();
    }

    function _accepts(bytes memory point, bytes memory proof) private view returns (bool) {
        return verifier.verify(point, DIGEST, proof) == IKeyVerifier.verify.selector;
    }

    function _refuses(Assertion memory a) private view {
        _refusesProof(a.encode());
    }

    function _refusesProof(bytes memory proof) private view {
        vm.assertEq(uint32(verifier.verify(key, DIGEST, proof)), 0xffffffff);
    }
}

contract PasskeyBySolidityTest is PasskeyVerifierTest {
    function test_thePrecompileIsNeverCalled() public {
        vm.expectCall(address(0x100), "", 0);
        vm.assertLe(_gasOf(_draft().signedBy(SECRET).encode()), 260_000);
    }

    function test_askingForAMissingPrecompileReverts() public {
        bytes memory proof = Passkeys.assertion(DIGEST, 1).signedBy(SECRET).encode();
        vm.expectRevert(abi.encodeWithSignature("MissingPrecompile(address)", address(0x100)));
        verifier.verify(key, DIGEST, proof);
    }

    function _route() internal pure override returns (uint8) {
        return 0;
    }
}

contract PasskeyByPrecompileTest is PasskeyVerifierTest {
    function setUp() public {
        PasskeyCheats(address(vm)).etch(address(0x100), type(PrecompileStandIn).runtimeCode);
    }

    function test_thePrecompileIsCalledOnce() public {
        vm.expectCall(address(0x100), "", 1);
        _gasOf(_draft().signedBy(SECRET).encode());
    }

    function _route() internal pure override returns (uint8) {
        return 1;
    }
}
