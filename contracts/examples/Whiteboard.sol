// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IAccount} from "account-abstraction/interfaces/IAccount.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {SafeTransferLib} from "solady/utils/SafeTransferLib.sol";

/// @title An ERC-4337 account with no owner, which pays for anyone's message
/// @notice NEVER GIVE IT REAL MONEY. It accepts every operation at any gas price, and the fee goes to whoever submits
/// the bundle. So anyone can take all that it has with one operation.
contract Whiteboard is IAccount {
    /// @notice EntryPoint v0.8.
    address public constant ENTRY_POINT = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;

    /// @notice The last message that was written.
    string public message;

    error NotEntryPoint(address caller);

    modifier onlyEntryPoint() {
        _requireEntryPoint();
        _;
    }

    receive() external payable {}

    /// @notice The first phase: agree to pay. Other accounts check a signature here. None checks the nonce, which the
    /// EntryPoint does itself.
    /// @param missingAccountFunds What the account's deposit at the EntryPoint lacks of the greatest possible fee.
    /// @return Zero, which means valid.
    function validateUserOp(PackedUserOperation calldata, bytes32, uint256 missingAccountFunds)
        external
        onlyEntryPoint
        returns (uint256)
    {
        // If this fails, the EntryPoint finds the deposit too small and says so.
        SafeTransferLib.trySafeTransferETH(msg.sender, missingAccountFunds, gasleft());
        return 0;
    }

    /// @notice The second phase: the operation's call data. A revert here does not undo the first.
    function write(string calldata text) external onlyEntryPoint {
        require(bytes(text).length > 0 && bytes(text).length <= 140, "A message has 1 to 140 bytes");
        message = text;
    }

    function _requireEntryPoint() private view {
        if (msg.sender != ENTRY_POINT) revert NotEntryPoint(msg.sender);
    }
}
