// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {ERC1155} from "solady/tokens/ERC1155.sol";
import {ERC20} from "solady/tokens/ERC20.sol";
import {ERC721} from "solady/tokens/ERC721.sol";

contract MockERC20 is ERC20 {
    function name() public pure override returns (string memory) {}

    function symbol() public pure override returns (string memory) {}

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }
}

interface IERC777Recipient {
    function tokensReceived(address, address, address, uint256, bytes calldata, bytes calldata) external;
}

/// @notice Solady has no ERC-777. This calls the hook as one does for a recipient that is registered in ERC-1820.
contract MockERC777 is MockERC20 {
    function _afterTokenTransfer(address from, address to, uint256 amount) internal override {
        IERC777Recipient(to).tokensReceived(msg.sender, from, to, amount, "data", "operator data");
    }
}

contract MockERC721 is ERC721 {
    function name() public pure override returns (string memory) {}

    function symbol() public pure override returns (string memory) {}

    function tokenURI(uint256) public pure override returns (string memory) {}

    function mint(address to, uint256 id) external {
        _mint(to, id);
    }
}

contract MockERC1155 is ERC1155 {
    function uri(uint256) public pure override returns (string memory) {}

    function mint(address to, uint256 id, uint256 amount) external {
        _mint(to, id, amount, "");
    }
}
