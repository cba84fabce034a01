// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {LibClone} from "solady/utils/LibClone.sol";
import {AccountProxy} from "./AccountProxy.sol";
import {SparekeyAccount} from "./SparekeyAccount.sol";

/// @title Creates Sparekey accounts
/// @notice An account's address follows from its first owner and an index, and is the same on every chain.
contract SparekeyFactory {
    /// @notice The code behind every account of this factory.
    address public immutable IMPLEMENTATION = address(new SparekeyAccount());

    event AccountCreated(address indexed account, address indexed owner, uint256 index);

    error ZeroOwner();
    error CreationFailed();

    /// @notice Creates the account of `owner` and `index`, unless it exists. Anyone may call.
    /// @param owner The key id of the first owner.
    function createAccount(address owner, uint256 index) external returns (address account) {
        bytes memory code = _creationCode(owner);
        account = _addressOf(code, index);
        if (account.code.length != 0) return account;

        address created;
        // `new` cannot deploy hand-written code.
        assembly ("memory-safe") {
            created := create2(0, add(code, 32), mload(code), index)
        }
        if (created == address(0)) revert CreationFailed();
        emit AccountCreated(account, owner, index);
    }

    /// @notice The address of the account of `owner` and `index`, whether or not it exists.
    function getAddress(address owner, uint256 index) external view returns (address) {
        return _addressOf(_creationCode(owner), index);
    }

    function _creationCode(address owner) private view returns (bytes memory) {
        if (owner == address(0)) revert ZeroOwner();
        return AccountProxy.creationCode(IMPLEMENTATION, owner);
    }

    function _addressOf(bytes memory code, uint256 index) private view returns (address) {
        return LibClone.predictDeterministicAddress(keccak256(code), bytes32(index), address(this));
    }
}
