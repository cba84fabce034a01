// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {P256} from "openzeppelin/utils/cryptography/P256.sol";
import {vm} from "../rig/Vm.sol";

uint256 constant CURVE_ORDER = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551;

interface PasskeyCheats {
    function etch(address target, bytes calldata code) external;
    function publicKeyP256(uint256 secret) external pure returns (uint256 x, uint256 y);
    function signP256(uint256 secret, bytes32 hash) external pure returns (bytes32 r, bytes32 s);
    // forge-lint: disable-next-line(mixed-case-function)
    function toBase64URL(bytes calldata data) external pure returns (string memory);
    function replace(string calldata text, string calldata from, string calldata to)
        external
        pure
        returns (string memory);
}

struct Assertion {
    uint8 route;
    uint256 r;
    uint256 s;
    uint16 typeAt;
    uint16 challengeAt;
    bytes authenticatorData;
    bytes clientData;
}

using {signedBy, encode} for Assertion global;

function signedBy(Assertion memory a, uint256 secret) pure returns (Assertion memory) {
    bytes32 hash = sha256(bytes.concat(a.authenticatorData, sha256(a.clientData)));
    (bytes32 r, bytes32 s) = PasskeyCheats(address(vm)).signP256(secret, hash);
    a.r = uint256(r);
    a.s = uint256(s) > CURVE_ORDER / 2 ? CURVE_ORDER - uint256(s) : uint256(s);
    return a;
}

function encode(Assertion memory a) pure returns (bytes memory) {
    bytes memory head = abi.encodePacked(a.route, a.r, a.s, a.typeAt, a.challengeAt);
    return abi.encodePacked(head, uint16(a.authenticatorData.length), a.authenticatorData, a.clientData);
}

/// @notice Plays a browser and its authenticator, with Foundry's P-256 and Base64 and none of the verifier's.
library Passkeys {
    function key(uint256 secret) internal pure returns (bytes memory) {
        (uint256 x, uint256 y) = PasskeyCheats(address(vm)).publicKeyP256(secret);
        return abi.encode(x, y);
    }

    function challenge(bytes32 digest) internal pure returns (string memory) {
        PasskeyCheats cheats = PasskeyCheats(address(vm));
        return cheats.replace(cheats.toBase64URL(abi.encode(digest)), "=", "");
    }

    /// @notice Not yet signed.
    function assertion(bytes32 digest, uint8 route) internal pure returns (Assertion memory a) {
        (a.route, a.typeAt, a.challengeAt) = (route, 1, 23);
        a.authenticatorData = abi.encodePacked(sha256("localhost"), hex"0500000001");
        a.clientData = abi.encodePacked(
            '{"type":"webauthn.get","challenge":"',
            challenge(digest),
            '","origin":"http://localhost","crossOrigin":false}'
        );
    }
}

/// @notice Forge's London has no P-256 precompile; the SDK's tests use anvil's. Like it, this takes a high `s`.
contract PrecompileStandIn {
    fallback(bytes calldata input) external returns (bytes memory) {
        (bytes32 hash, bytes32 r, uint256 s, bytes32 x, bytes32 y) =
            abi.decode(input, (bytes32, bytes32, uint256, bytes32, bytes32));
        if (s > CURVE_ORDER / 2) s = CURVE_ORDER - s;
        return P256.verifySolidity(hash, r, bytes32(s), x, y) ? abi.encode(1) : new bytes(0);
    }
}
