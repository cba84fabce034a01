// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Bls12381} from "../../bls/Bls12381.sol";

/// @notice Opens the hash to any tag, since RFC 9380's vectors have their own.
contract HashToCurve {
    function hashToG1(bytes memory message, bytes memory tag) external view returns (bytes memory) {
        return Bls12381.narrow(Bls12381.hashToG1(message, tag));
    }
}
