// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IKeyVerifier} from "../../keys/KeySignature.sol";
import {MockContractKey, verifierKeyId, verifierSignature} from "../mocks/Keys.sol";
import {vm} from "../rig/Vm.sol";
import {Passkeys} from "./Passkeys.sol";

contract ThresholdVerifierTest {
    bytes32 private constant DIGEST = keccak256("digest");

    IKeyVerifier private verifier = IKeyVerifier(vm.deployCode("ThresholdVerifier.sol:ThresholdVerifier"));
    /// @dev In rising order.
    address[] private ids;
    mapping(address id => bytes) private signatureOf;

    function setUp() public {
        for (uint256 secret = 1; secret <= 16; ++secret) {
            (uint8 v, bytes32 r, bytes32 s) = vm.sign(secret, DIGEST);
            _join(vm.addr(secret), abi.encodePacked(r, s, v));
        }
    }

    function testFuzz_exactlyTheThresholdOfMembersIsAccepted(uint16 signers, uint8 threshold) public view {
        bytes memory proof;
        uint8 count;
        for (uint8 i; i < 16; ++i) {
            if ((signers >> i) & 1 == 0) continue;
            proof = bytes.concat(proof, _entry(i));
            ++count;
        }
        vm.assertEq(_accepts(_key(count, 16), proof), count != 0, "as many as needed");
        vm.assertEq(_accepts(_key(threshold, 16), proof), count != 0 && threshold == count, "any threshold");
    }

    function test_membersMayBeOfEveryKind() public {
        bytes memory inner = _key(1, 2);
        bytes memory innerSignature = verifierSignature(address(verifier), inner, _entry(1));
        address eoa = ids[0];
        delete ids;
        _join(eoa, signatureOf[eoa]);
        _join(verifierKeyId(address(verifier), inner), innerSignature);

        MockContractKey contractKey = new MockContractKey();
        contractKey.approve(DIGEST, "yes");
        _join(address(contractKey), bytes.concat("yes", hex"71"));

        address passkeys = vm.deployCode("PasskeyVerifier.sol:PasskeyVerifier");
        bytes memory assertion = Passkeys.assertion(DIGEST, 0).signedBy(7).encode();
        _join(verifierKeyId(passkeys, Passkeys.key(7)), verifierSignature(passkeys, Passkeys.key(7), assertion));

        vm.assertTrue(_accepts(_key(4, 4), bytes.concat(_entry(0), _entry(1), _entry(2), _entry(3))));
    }

    function test_aThresholdOfZeroIsRefused() public view {
        _refuses(_key(0, 3), "");
    }

    function test_tooFewAndTooManySignaturesAreRefused() public view {
        _refuses(_key(2, 3), _entry(0));
        _refuses(_key(2, 3), bytes.concat(_entry(0), _entry(1), _entry(2)));
    }

    function test_aMemberCannotSignTwice() public view {
        _refuses(_key(2, 3), bytes.concat(_entry(1), _entry(1)));
        _refuses(_key(3, 3), bytes.concat(_entry(0), _entry(1), _entry(0)));
    }

    function test_aMemberCannotSignInAnothersPlace() public view {
        _refuses(_key(2, 3), bytes.concat(_entry(0), _entryOf(1, signatureOf[ids[0]])));
    }

    function test_aKeyThatListsAMemberTwiceIsRefused() public view {
        _refuses(abi.encodePacked(uint8(2), ids[0], ids[0]), bytes.concat(_entry(0), _entryOf(1, signatureOf[ids[0]])));
    }

    function test_aKeyOutOfOrderIsRefused() public view {
        _refuses(abi.encodePacked(uint8(1), ids[0], ids[2], ids[1]), _entry(0));
    }

    function test_theZeroIdIsNoMember() public view {
        _refuses(abi.encodePacked(uint8(1), address(0)), _entryOf(0, new bytes(65)));
    }

    function test_aPositionBeyondTheMembersIsRefused() public view {
        _refuses(_key(1, 3), _entryOf(3, new bytes(65)));
        _refuses(_key(1, 3), _entryOf(255, new bytes(65)));
    }

    function test_aKeyOfABadLengthIsRefused() public view {
        _refuses("", _entry(0));
        _refuses(hex"01", _entry(0));
        _refuses(bytes.concat(_key(1, 1), hex"ff"), _entry(0));
    }

    function test_aProofOfABadLengthIsRefused() public view {
        _refuses(_key(1, 1), hex"0000");
        _refuses(_key(1, 1), abi.encodePacked(uint8(0), uint16(66), signatureOf[ids[0]]));
        _refuses(_key(1, 1), bytes.concat(_entry(0), hex"00"));
    }

    function test_signaturesOfAnotherDigestAreRefused() public view {
        vm.assertEq(uint32(verifier.verify(_key(1, 1), keccak256("other"), _entry(0))), 0xffffffff);
    }

    function test_aBadSignatureSpoilsTheProofButTheRestAreStillChecked() public {
        vm.expectCall(address(1), "", 3);
        _refuses(_key(3, 3), bytes.concat(_entryOf(0, signatureOf[ids[5]]), _entry(1), _entry(2)));
    }

    function testFuzz_arbitraryBytesAreRefusedWithoutReverting(bytes calldata key, bytes calldata proof) public view {
        _refuses(key, proof);
        _refuses(_key(2, 16), proof);
    }

    function _join(address id, bytes memory signature) private {
        signatureOf[id] = signature;
        ids.push(id);
        for (uint256 i = ids.length - 1; i > 0 && ids[i - 1] > ids[i]; --i) {
            (ids[i - 1], ids[i]) = (ids[i], ids[i - 1]);
        }
    }

    function _key(uint8 threshold, uint256 members) private view returns (bytes memory key) {
        key = abi.encodePacked(threshold);
        for (uint256 i; i < members; ++i) {
            key = abi.encodePacked(key, ids[i]);
        }
    }

    function _entry(uint8 position) private view returns (bytes memory) {
        return _entryOf(position, signatureOf[ids[position]]);
    }

    function _entryOf(uint8 position, bytes memory signature) private pure returns (bytes memory) {
        return abi.encodePacked(position, uint16(signature.length), signature);
    }

    function _accepts(bytes memory key, bytes memory proof) private view returns (bool) {
        return verifier.verify(key, DIGEST, proof) == IKeyVerifier.verify.selector;
    }

    function _refuses(bytes memory key, bytes memory proof) private view {
        vm.assertEq(uint32(verifier.verify(key, DIGEST, proof)), 0xffffffff);
    }
}
