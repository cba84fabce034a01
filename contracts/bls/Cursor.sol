// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @notice The part of the call data that is still to be read. Nothing is ever read past its end.
struct Cursor {
    uint256 at;
    uint256 end;
}

using Cursors for Cursor global;

/// @dev In assembly because a struct in memory cannot hold a slice of call data.
library Cursors {
    error Truncated();

    function over(bytes calldata data) internal pure returns (Cursor memory) {
        uint256 start;
        assembly ("memory-safe") {
            start := data.offset
        }
        return Cursor(start, start + data.length);
    }

    function left(Cursor memory cursor) internal pure returns (uint256) {
        unchecked {
            return cursor.end - cursor.at;
        }
    }

    function take(Cursor memory cursor, uint256 length) internal pure returns (bytes calldata data) {
        uint256 start = _advance(cursor, length);
        assembly ("memory-safe") {
            data.offset := start
            data.length := length
        }
    }

    /// @notice A big-endian number of `length` bytes, at most 32.
    function takeUint(Cursor memory cursor, uint256 length) internal pure returns (uint256 value) {
        uint256 start = _advance(cursor, length);
        assembly ("memory-safe") {
            value := shr(sub(256, shl(3, length)), calldataload(start))
        }
    }

    function _advance(Cursor memory cursor, uint256 length) private pure returns (uint256 start) {
        start = cursor.at;
        unchecked {
            if (length > cursor.end - start) revert Truncated();
            cursor.at = start + length;
        }
    }
}
