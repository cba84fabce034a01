// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {SparekeyAccount} from "../../account/SparekeyAccount.sol";
import {MockAggregator, MockVerifier, verifierKeyId, verifierSignature} from "../mocks/Keys.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation} from "../rig/Bundler.sol";
import {vm} from "../rig/Vm.sol";

/// @dev The digests are built from the text of ERC-7739, without Solady.
contract MessageSigningTest is AccountTest {
    bytes32 private constant MESSAGE = keccak256("\x19Ethereum Signed Message:\n5hello");
    bytes32 private constant DAPP_DOMAIN = keccak256("a dapp's domain");
    bytes32 private constant CONTENTS = keccak256("a struct");
    bytes private constant CONTENTS_TYPE = "Mail(string text)";

    function test_aNestedPersonalSignatureIsValid() public view {
        vm.assertTrue(_accepts(MESSAGE, _signPersonal(owner, "1")));
        vm.assertFalse(_accepts(keccak256("another message"), _signPersonal(owner, "1")));
    }

    function test_aNestedTypedSignatureIsValid() public view {
        vm.assertTrue(_accepts(_typedHash(DAPP_DOMAIN, CONTENTS), _signTyped(owner, "1")));
        vm.assertFalse(_accepts(_typedHash(keccak256("another dapp"), CONTENTS), _signTyped(owner, "1")));
    }

    function test_onlyTheOwnerSigns() public view {
        _assertSigns(device, "1", false);
        _assertSigns(stranger, "1", false);
    }

    function test_aSignatureThatIsNotNestedIsInvalidForEveryCaller() public {
        // Solady would accept it at a gas price of zero, as here, and from this multicaller.
        bytes memory plain = _sign(owner, MESSAGE);
        vm.assertEq(tx.gasprice, 0);
        vm.assertFalse(_accepts(MESSAGE, plain));
        vm.prank(0x000000000000D9ECebf3C23529de49815Dac1c4c);
        vm.assertFalse(_accepts(MESSAGE, plain));
    }

    function test_noReplayOnAnotherAccountOfTheSameOwner() public {
        (bytes memory personal, bytes memory typed) = (_signPersonal(owner, "1"), _signTyped(owner, "1"));
        account = _newAccount(owner, 1);
        vm.assertFalse(_accepts(MESSAGE, personal));
        vm.assertFalse(_accepts(_typedHash(DAPP_DOMAIN, CONTENTS), typed));
    }

    function test_noReplayOnAnotherChain() public {
        (bytes memory personal, bytes memory typed) = (_signPersonal(owner, "1"), _signTyped(owner, "1"));
        vm.chainId(1689);
        vm.assertFalse(_accepts(MESSAGE, personal));
        vm.assertFalse(_accepts(_typedHash(DAPP_DOMAIN, CONTENTS), typed));
    }

    function test_aSignedMessageIsNoOperation() public onEveryEntryPoint {
        Operation memory op = _draft(0, _pay(1));
        op.signature = _sign(owner, _personalDigest(bundler.digest(entryPoint, op), "1"));
        _assertBadSignature(op);
    }

    function test_noneIsValidWhileARecoveryRuns() public {
        _startRecovery(paper);
        _assertSigns(owner, "1", false);
        vm.prank(owner);
        account.cancelRecovery(false);
        _assertSigns(owner, "1", true);
    }

    function test_aRecoveryVoidsTheOldOwnersSignatures() public {
        _recover();
        _assertSigns(owner, "1", false);
        _assertSigns(owner, "2", false);
        _assertSigns(newOwner, "2", true);
    }

    function test_signaturesStayVoidWhenTheirKeyComesBack() public {
        _handOver(newOwner);
        _handOver(owner);
        _assertSigns(owner, "1", false);
        _assertSigns(owner, "3", true);
    }

    function test_aVerifierKeySigns() public {
        MockVerifier verifier = new MockVerifier();
        _handOver(verifierKeyId(address(verifier), "key"));
        bytes memory proof = verifier.prove("key", _personalDigest(MESSAGE, "2"));
        vm.assertTrue(_accepts(MESSAGE, verifierSignature(address(verifier), "key", proof)));
    }

    function test_anAggregatedKeyMustProveAMessageItself() public {
        address aggregator = address(new MockAggregator());
        _handOver(verifierKeyId(aggregator, "key"));
        vm.assertFalse(_accepts(MESSAGE, verifierSignature(aggregator, "key", "")));
    }

    function test_oneAccountSignsAsTheOwnerOfAnother() public {
        SparekeyAccount parent = account;
        SparekeyAccount child = account = _newAccount(address(parent), 0);
        bytes32 childDigest = _personalDigest(MESSAGE, "1");
        account = parent;
        bytes memory proof = _sign(owner, _personalDigest(childDigest, "1"));
        account = child;
        vm.assertTrue(_accepts(MESSAGE, bytes.concat(proof, hex"71")));
    }

    function test_walletsCanDetectErc7739AndReadTheDomain() public view {
        bytes32 probe = 0x7739773977397739773977397739773977397739773977397739773977397739;
        vm.assertTrue(account.isValidSignature(probe, "") == 0x77390001);

        (, string memory name, string memory version, uint256 chainId, address verifier,,) = account.eip712Domain();
        vm.assertEq(abi.encode(name, version, chainId, verifier), abi.encode("Sparekey", "1", block.chainid, account));
    }

    function testFuzz_garbageIsInvalidAndDoesNotRevert(bytes calldata signature) public view {
        vm.assertFalse(_accepts(MESSAGE, signature));
    }

    function _assertSigns(address key, string memory version, bool valid) private view {
        vm.assertEq(_accepts(MESSAGE, _signPersonal(key, version)), valid, "personal");
        vm.assertEq(_accepts(_typedHash(DAPP_DOMAIN, CONTENTS), _signTyped(key, version)), valid, "typed");
    }

    function _accepts(bytes32 hash, bytes memory signature) private view returns (bool) {
        return account.isValidSignature(hash, signature) == 0x1626ba7e;
    }

    function _signPersonal(address key, string memory version) private view returns (bytes memory) {
        return _sign(key, _personalDigest(MESSAGE, version));
    }

    function _personalDigest(bytes32 hash, string memory version) private view returns (bytes32) {
        bytes32 typeHash =
            keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
        bytes32 domain = keccak256(bytes.concat(typeHash, _domainFields(version)));
        return _typedHash(domain, keccak256(abi.encode(keccak256("PersonalSign(bytes prefixed)"), hash)));
    }

    function _signTyped(address key, string memory version) private view returns (bytes memory) {
        bytes32 typeHash = keccak256(
            bytes.concat(
                "TypedDataSign(Mail contents,string name,string version,uint256 chainId,address verifyingContract,bytes32 salt)",
                CONTENTS_TYPE
            )
        );
        bytes32 nested = keccak256(bytes.concat(typeHash, CONTENTS, _domainFields(version), bytes32(0)));
        bytes memory signature = _sign(key, _typedHash(DAPP_DOMAIN, nested));
        return abi.encodePacked(signature, DAPP_DOMAIN, CONTENTS, CONTENTS_TYPE, uint16(CONTENTS_TYPE.length));
    }

    function _domainFields(string memory version) private view returns (bytes memory) {
        return abi.encode(keccak256("Sparekey"), keccak256(bytes(version)), block.chainid, account);
    }

    function _typedHash(bytes32 domain, bytes32 structHash) private pure returns (bytes32) {
        return keccak256(abi.encodePacked(hex"1901", domain, structHash));
    }
}
