// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {ERC20} from "solady/src/tokens/ERC20.sol";

/// @title The token that every account sends
contract Token is ERC20 {
    function mint(address holder, uint256 amount) external {
        _mint(holder, amount);
    }

    function name() public pure override returns (string memory) {
        return "Benchmark";
    }

    function symbol() public pure override returns (string memory) {
        return "BENCH";
    }
}
