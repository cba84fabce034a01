// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IStakeManager} from "account-abstraction/interfaces/IStakeManager.sol";
import {Ownable} from "solady/auth/Ownable.sol";
import {SafeTransferLib} from "solady/utils/SafeTransferLib.sol";

/// @title What a paymaster's owner may do with its deposits, its stakes and the tokens that it has earned
/// @dev Anyone tops a deposit up, at the EntryPoint. The owner cannot make an arbitrary call, as that would put
/// every allowance that users gave this contract in their hands.
abstract contract Treasury is Ownable {
    address internal constant ENTRY_POINT_V06 = 0x5FF137D4b0FDCD49DcA30c7CF57E578a026d2789;
    address internal constant ENTRY_POINT_V07 = 0x0000000071727De22E5E9d8BAf0edAc6f37da032;
    address internal constant ENTRY_POINT_V08 = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;

    error NotAnEntryPoint(address given);
    error ZeroAddress();

    /// @notice Stakes the ether sent. Bundlers let only a staked paymaster read its own storage.
    function addStake(address entryPoint, uint32 unstakeDelaySeconds) external payable onlyOwner {
        _known(entryPoint).addStake{value: msg.value}(unstakeDelaySeconds);
    }

    /// @notice Starts the delay after which the stake can be withdrawn. Bundlers treat it as gone at once.
    function unlockStake(address entryPoint) external onlyOwner {
        _known(entryPoint).unlockStake();
    }

    /// @notice Sends the whole stake to `to`, once its delay has passed.
    function withdrawStake(address entryPoint, address to) external onlyOwner {
        _known(entryPoint).withdrawStake(_payee(to));
    }

    /// @notice Sends `amount` wei of the deposit to `to`.
    function withdrawDeposit(address entryPoint, address to, uint256 amount) external onlyOwner {
        _known(entryPoint).withdrawTo(_payee(to), amount);
    }

    /// @notice Sends `amount` of the fees collected in `token` to `to`.
    function withdrawToken(address token, address to, uint256 amount) external onlyOwner {
        SafeTransferLib.safeTransfer(token, _payee(to), amount);
    }

    /// @notice Refused: without an owner, the deposits and stakes would be locked for good.
    function renounceOwnership() public payable override {
        revert NewOwnerIsZeroAddress();
    }

    function _known(address entryPoint) private pure returns (IStakeManager) {
        if (entryPoint != ENTRY_POINT_V06 && entryPoint != ENTRY_POINT_V07 && entryPoint != ENTRY_POINT_V08) {
            revert NotAnEntryPoint(entryPoint);
        }
        return IStakeManager(entryPoint);
    }

    function _payee(address to) private pure returns (address payable) {
        if (to == address(0)) revert ZeroAddress();
        return payable(to);
    }
}
