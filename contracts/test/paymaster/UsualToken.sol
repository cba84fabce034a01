// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {ERC20} from "openzeppelin/token/ERC20/ERC20.sol";

/// @notice A token with Solidity's own storage layout, which is the one that ERC-7562 can tie to an address.
contract UsualToken is ERC20("", "") {
    uint8 private immutable DECIMALS;

    constructor(uint8 decimals_) {
        DECIMALS = decimals_;
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function decimals() public view override returns (uint8) {
        return DECIMALS;
    }
}
