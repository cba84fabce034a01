// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @title Records who certified which file, and when
/// @notice Anyone may certify any hash, any number of times. Records are only appended; there is no operator.
/// @dev Caveats:
/// - A record shows that the signer knew the hash, not that it had the file or wrote it. A pending transaction
///   reveals the hash, so being first in the list proves no authorship.
/// - The size is the signer's claim. Readers compare it with the file's.
/// - A file's earlier records make the next one dearer (see `_count`), so leave a margin over a gas estimate.
contract FileRegistry {
    /// @dev One storage slot. 56 bits of size reach 72 petabytes; 40 bits of seconds reach the year 36,812.
    struct Certification {
        address signer;
        uint56 size;
        uint40 time;
    }

    /// @dev Positions are filled from 0 with no gaps.
    mapping(bytes32 hash => mapping(uint256 position => Certification)) private _certifications;
    mapping(address signer => bytes32[] hashes) private _files;

    /// @param position The record's place among the certifications of `hash`, from 0.
    event Certified(bytes32 indexed hash, address indexed signer, uint64 size, uint256 position);

    error SizeTooLarge(uint64 size);

    /// @notice Records that the caller certifies a file, at the block's time.
    /// @param hash The SHA-256 of the file.
    /// @param size The file's length in bytes, below 2^56.
    function certify(bytes32 hash, uint64 size) external {
        // The next line catches a truncation.
        // forge-lint: disable-next-line(unsafe-typecast)
        uint56 storedSize = uint56(size);
        if (storedSize != size) revert SizeTooLarge(size);
        uint256 position = _count(hash);
        _certifications[hash][position] =
            Certification({signer: msg.sender, size: storedSize, time: uint40(block.timestamp)});
        _files[msg.sender].push(hash);
        emit Certified(hash, msg.sender, size, position);
    }

    /// @notice Up to `limit` certifications of `hash` from position `start`, earliest first.
    /// @return page Empty when `start` is past the end.
    /// @return total How many certifications `hash` has.
    function certificationsOf(bytes32 hash, uint256 start, uint256 limit)
        external
        view
        returns (Certification[] memory page, uint256 total)
    {
        total = _count(hash);
        page = new Certification[](_pageLength(total, start, limit));
        for (uint256 i; i < page.length; ++i) {
            page[i] = _certifications[hash][start + i];
        }
    }

    /// @notice Up to `limit` hashes that `signer` certified, from position `start`, earliest first.
    /// @return page Empty when `start` is past the end. A hash certified twice is listed twice.
    /// @return total How many certifications `signer` has made.
    function filesOf(address signer, uint256 start, uint256 limit)
        external
        view
        returns (bytes32[] memory page, uint256 total)
    {
        bytes32[] storage hashes = _files[signer];
        total = hashes.length;
        page = new bytes32[](_pageLength(total, start, limit));
        for (uint256 i; i < page.length; ++i) {
            page[i] = hashes[start + i];
        }
    }

    /// @dev Finds the first free position by doubling, then halving. A stored count would cost every new file a
    /// third fresh slot (22,100 gas); this costs a new file nothing, and two reads more each time its list doubles.
    function _count(bytes32 hash) private view returns (uint256 low) {
        mapping(uint256 => Certification) storage list = _certifications[hash];
        // Throughout, every position below `low` is taken. After the first loop, `high` is free.
        uint256 high;
        while (list[high].signer != address(0)) {
            low = high + 1;
            high = 2 * high + 1;
        }
        while (low < high) {
            uint256 middle = (low + high) / 2;
            if (list[middle].signer == address(0)) high = middle;
            else low = middle + 1;
        }
    }

    function _pageLength(uint256 total, uint256 start, uint256 limit) private pure returns (uint256) {
        if (start >= total) return 0;
        return total - start < limit ? total - start : limit;
    }
}
