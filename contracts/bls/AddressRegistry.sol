// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @title Numbers addresses, so that a compressed bundle can name one in three bytes
/// @notice Anyone may register any address, which grants nothing. No entry ever changes. Indexes start at 1.
contract AddressRegistry {
    uint256 public count;
    /// @dev A mapping spares each reading the array's length, which is a slot of its own.
    mapping(uint256 index => address) private _addresses;
    mapping(address => uint256 index) private _indexes;

    event AddressRegistered(address indexed entry, uint256 index);

    error UnknownIndex(uint256 index);

    /// @notice Passes over those that are there.
    function register(address[] calldata entries) external {
        uint256 last = count;
        for (uint256 i; i < entries.length; ++i) {
            address entry = entries[i];
            if (_indexes[entry] != 0) continue;
            _indexes[entry] = ++last;
            _addresses[last] = entry;
            emit AddressRegistered(entry, last);
        }
        count = last;
    }

    function addressAt(uint256 index) external view returns (address entry) {
        entry = _addresses[index];
        if (entry == address(0) && (index == 0 || index > count)) revert UnknownIndex(index);
    }

    /// @notice Zero for each that is not registered.
    function indexesOf(address[] calldata entries) external view returns (uint256[] memory indexes) {
        indexes = new uint256[](entries.length);
        for (uint256 i; i < entries.length; ++i) {
            indexes[i] = _indexes[entries[i]];
        }
    }
}
