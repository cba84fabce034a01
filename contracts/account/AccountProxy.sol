// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @title The code at every account's address
/// @notice A fixed proxy with the first owner appended, so that creating an account writes no storage.
/// @dev Ether with no call data is accepted here, because reaching the implementation costs more than the
/// 2,300 gas of `transfer`. It leaves a log whose topics are the sender and the amount, from which a wallet
/// rebuilds incoming payments without tracing. London has no PUSH0, so RETURNDATASIZE stands for zero before
/// the call. Each byte here costs every new account 200 gas.
library AccountProxy {
    /// @dev Where the first owner starts: 10 bytes to receive, 45 to forward.
    uint256 private constant FIRST_OWNER_OFFSET = 55;

    /// @notice The creation code of the proxy for `firstOwner`.
    function creationCode(address implementation, address firstOwner) internal pure returns (bytes memory) {
        return abi.encodePacked(
            hex"604b3d8160093d39f3" //  constructor: return the 75 (0x4b) bytes after these 9
            hex"36600a57" //            with call data, jump to 0x0a
            hex"34333d3da200" //        else log the sender and the amount, and stop
            hex"5b3d3d3d3d363d3d37" //  0x0a: copy the call data
            hex"363d73", //             delegate it to
            implementation,
            hex"5af43d3d93803e" //      copy the answer
            hex"603557fd5bf3", //       revert with it, or on success (0x35) return it
            firstOwner
        );
    }

    /// @notice The first owner of the proxy that is running.
    function readFirstOwner() internal view returns (address firstOwner) {
        // Solidity can only copy an account's whole code.
        assembly ("memory-safe") {
            extcodecopy(address(), 0, FIRST_OWNER_OFFSET, 20)
            firstOwner := shr(96, mload(0))
        }
    }
}
