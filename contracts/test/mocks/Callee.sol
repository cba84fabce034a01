// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @notice Remembers how it was created and called.
contract Callee {
    address public creator = msg.sender;
    address public caller;
    uint256[] private _notes;

    error Refused(uint256 code);

    constructor() payable {}

    function note(uint256 value) external payable {
        caller = msg.sender;
        _notes.push(value);
    }

    function notes() external view returns (uint256[] memory) {
        return _notes;
    }

    function refuse(uint256 code) external pure {
        revert Refused(code);
    }

    /// @notice Calls `to` in its own name.
    function relay(address to, bytes calldata data) external {
        (bool success, bytes memory reason) = to.call(data);
        if (!success) {
            assembly ("memory-safe") {
                revert(add(reason, 32), mload(reason))
            }
        }
    }
}

contract FailingConstructor {
    constructor() {
        revert Callee.Refused(7);
    }
}
