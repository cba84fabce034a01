// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {ERC4337} from "solady/src/accounts/ERC4337.sol";
// Imported so that it is compiled too.
import {ERC4337Factory} from "solady/src/accounts/ERC4337Factory.sol";

/// @title Solady's abstract account, with the least that makes it deployable
contract SoladyAccount is ERC4337 {
    function _domainNameAndVersion() internal pure override returns (string memory name, string memory version) {
        name = "Benchmark";
        version = "1";
    }
}
