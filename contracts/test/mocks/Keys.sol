// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {UserOperationV06} from "../../account/UserOperationV06.sol";

/// @notice An ERC-1271 key that accepts exactly the digests and proofs that it was told to.
contract MockContractKey {
    mapping(bytes32 digest => mapping(bytes proof => bool)) private _approved;

    function approve(bytes32 digest, bytes calldata proof) external {
        _approved[digest][proof] = true;
    }

    function isValidSignature(bytes32 digest, bytes calldata proof) external view returns (bytes4) {
        return _approved[digest][proof] ? this.isValidSignature.selector : bytes4(0xffffffff);
    }
}

/// @notice An ERC-7913 verifier whose proof is a hash of the key and the digest.
contract MockVerifier {
    function prove(bytes calldata key, bytes32 digest) public pure returns (bytes memory) {
        return abi.encode(keccak256(abi.encode(key, digest)));
    }

    function verify(bytes calldata key, bytes32 digest, bytes calldata proof) external pure returns (bytes4) {
        return keccak256(proof) == keccak256(prove(key, digest)) ? this.verify.selector : bytes4(0xffffffff);
    }
}

/// @notice A verifier that is also an aggregator, for which the only good aggregate is the word "good".
contract MockAggregator is MockVerifier {
    function aggregatesSignatures() external pure returns (bytes4) {
        return this.aggregatesSignatures.selector;
    }

    function validateSignatures(PackedUserOperation[] calldata, bytes calldata aggregate) external pure {
        require(keccak256(aggregate) == keccak256("good"));
    }

    function validateSignatures(UserOperationV06[] calldata, bytes calldata aggregate) external pure {
        require(keccak256(aggregate) == keccak256("good"));
    }
}

/// @notice Gives one answer to every question, by returning it or by reverting with it.
contract FixedAnswer {
    bytes private _answer;
    bool private _reverts;

    constructor(bytes memory answer, bool reverts) {
        (_answer, _reverts) = (answer, reverts);
    }

    fallback(bytes calldata) external returns (bytes memory answer) {
        answer = _answer;
        if (_reverts) {
            assembly ("memory-safe") {
                revert(add(answer, 32), mload(answer))
            }
        }
    }
}

/// @notice The id of an ERC-7913 key.
function verifierKeyId(address verifier, bytes memory key) pure returns (address) {
    return address(uint160(uint256(keccak256(abi.encodePacked(verifier, key)))));
}

/// @notice An ERC-7913 key's signature as the account takes it.
function verifierSignature(address verifier, bytes memory key, bytes memory proof) pure returns (bytes memory) {
    return abi.encodePacked(verifier, key, proof, uint16(20 + key.length), hex"79");
}
