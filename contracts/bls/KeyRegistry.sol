// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {SSTORE2} from "solady/utils/SSTORE2.sol";
import {Bls12381} from "./Bls12381.sol";

/// @title Public keys by their hash, so that a compressed bundle need not carry them
/// @notice Anyone may register any key. That grants nothing: a key is found only under its own id, and no signature
/// is ever checked against the registry.
abstract contract KeyRegistry {
    /// @dev Each key is the code of a contract, which costs a third of six slots to read.
    mapping(address id => address) private _pointers;

    event KeyRegistered(address indexed id);

    error NotAKey();

    /// @notice Does nothing if the key is there.
    /// @return id The id by which an account knows the key.
    function register(bytes calldata key) external returns (address id) {
        id = address(uint160(uint256(keccak256(abi.encodePacked(address(this), key)))));
        if (_pointers[id] != address(0)) return id;
        if (!Bls12381.isKey(key)) revert NotAKey();
        _pointers[id] = SSTORE2.write(key);
        emit KeyRegistered(id);
    }

    /// @notice Empty if it is not registered.
    function keyOf(address id) external view returns (bytes memory key) {
        address pointer = _pointers[id];
        if (pointer != address(0)) key = SSTORE2.read(pointer);
    }
}
