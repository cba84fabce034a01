// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {SafeCastLib} from "solady/utils/SafeCastLib.sol";
import {AddressRegistry} from "./AddressRegistry.sol";
import {Bls12381} from "./Bls12381.sol";
import {BundleReader} from "./BundleReader.sol";
import {Cursor} from "./Cursor.sol";
import {KeyRegistry} from "./KeyRegistry.sol";

/// @title Sends the expander's kind of bundle, with short numbers and with indexes for addresses and keys
/// @notice If a reorganisation gives an index to another address, the bundle fails its signature and reverts whole.
contract Decompressor is BundleReader {
    AddressRegistry private immutable REGISTRY;

    error NumberTooLarge();
    error UnknownKey(address id);

    constructor(address gateway, AddressRegistry registry) BundleReader(gateway) {
        REGISTRY = registry;
    }

    function _count(Cursor memory cursor) internal pure override returns (uint256) {
        return SafeCastLib.toUint32(_number(cursor));
    }

    /// @dev Seven bits a byte, the highest first. A byte's top bit says that another follows.
    function _number(Cursor memory cursor) internal pure override returns (uint256 value) {
        uint256 next;
        do {
            if (value >> 249 != 0) revert NumberTooLarge();
            next = cursor.takeUint(1);
            value = value << 7 | next & 0x7f;
        } while (next > 0x7f);
    }

    /// @dev Digits times a power of ten. One byte has the power above the digits' three lowest bits.
    function _amount(Cursor memory cursor) internal pure override returns (uint256) {
        uint256 first = cursor.takeUint(1);
        return (_number(cursor) * 8 + (first & 7)) * 10 ** (first >> 3);
    }

    function _address(Cursor memory cursor) internal view override returns (address) {
        uint256 page = _count(cursor);
        return page == 0 ? _wholeAddress(cursor) : _lookUp(cursor, page);
    }

    /// @dev A key's index is that of its id.
    function _key(Cursor memory cursor) internal view override returns (bytes memory key) {
        uint256 page = _count(cursor);
        if (page == 0) return cursor.take(Bls12381.KEY_LENGTH);
        address id = _lookUp(cursor, page);
        key = KeyRegistry(GATEWAY).keyOf(id);
        if (key.length == 0) revert UnknownKey(id);
    }

    /// @dev The first 127 pages of 65,536 all take three bytes, so there is no race for low indexes.
    function _lookUp(Cursor memory cursor, uint256 page) private view returns (address) {
        return REGISTRY.addressAt((page - 1) << 16 | cursor.takeUint(2));
    }
}
