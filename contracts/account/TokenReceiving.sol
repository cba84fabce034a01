// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

/// @title Accepts every token, also while a recovery runs
/// @notice Plain ether is accepted by the proxy.
abstract contract TokenReceiving {
    /// @notice ERC-721's hook.
    function onERC721Received(address, address, uint256, bytes calldata) external pure returns (bytes4) {
        return this.onERC721Received.selector;
    }

    /// @notice ERC-1155's hook for one token.
    function onERC1155Received(address, address, uint256, uint256, bytes calldata) external pure returns (bytes4) {
        return this.onERC1155Received.selector;
    }

    /// @notice ERC-1155's hook for several tokens.
    function onERC1155BatchReceived(address, address, uint256[] calldata, uint256[] calldata, bytes calldata)
        external
        pure
        returns (bytes4)
    {
        return this.onERC1155BatchReceived.selector;
    }

    /// @notice ERC-777's hook. Tokens call it once the owner has registered the account in ERC-1820.
    function tokensReceived(address, address, address, uint256, bytes calldata, bytes calldata) external pure {}

    /// @notice ERC-165, for itself and the hooks above.
    function supportsInterface(bytes4 id) external pure returns (bool) {
        return id == this.supportsInterface.selector || id == this.onERC721Received.selector
            || id == this.onERC1155Received.selector ^ this.onERC1155BatchReceived.selector
            || id == this.tokensReceived.selector;
    }
}
