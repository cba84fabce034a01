// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {UserOperationV06} from "../../account/UserOperationV06.sol";

/// @notice Sponsors everything, on every version, and can make one call while it validates.
contract MockPaymaster {
    /// @notice The prefund of the last operation, as the EntryPoint computed it.
    uint256 public prefund;
    address private _target;
    bytes private _data;

    function callDuringValidation(address target, bytes calldata data) external {
        (_target, _data) = (target, data);
    }

    function validatePaymasterUserOp(PackedUserOperation calldata, bytes32, uint256 maxCost)
        external
        returns (bytes memory, uint256)
    {
        return _validate(maxCost);
    }

    function validatePaymasterUserOp(UserOperationV06 calldata, bytes32, uint256 maxCost)
        external
        returns (bytes memory, uint256)
    {
        return _validate(maxCost);
    }

    function _validate(uint256 maxCost) private returns (bytes memory, uint256) {
        prefund = maxCost;
        if (_target != address(0)) {
            (bool success,) = _target.call(_data);
            require(success, "the paymaster's call failed");
        }
        return ("", 0);
    }
}
