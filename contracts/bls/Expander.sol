// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Bls12381} from "./Bls12381.sol";
import {BundleReader} from "./BundleReader.sol";
import {Cursor} from "./Cursor.sol";

/// @title Sends a bundle that states shared fields once, and every value in full
/// @notice It reads no registry, so a bundle means the same whatever the chain's state.
contract Expander is BundleReader {
    constructor(address gateway) BundleReader(gateway) {}

    function _count(Cursor memory cursor) internal pure override returns (uint256) {
        return cursor.takeUint(4);
    }

    function _number(Cursor memory cursor) internal pure override returns (uint256) {
        return cursor.takeUint(32);
    }

    function _amount(Cursor memory cursor) internal pure override returns (uint256) {
        return cursor.takeUint(32);
    }

    function _address(Cursor memory cursor) internal pure override returns (address) {
        return _wholeAddress(cursor);
    }

    function _key(Cursor memory cursor) internal pure override returns (bytes memory) {
        return cursor.take(Bls12381.KEY_LENGTH);
    }
}
