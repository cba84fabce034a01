// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {vm} from "./Vm.sol";

address constant V06 = 0x5FF137D4b0FDCD49DcA30c7CF57E578a026d2789;
address constant V07 = 0x0000000071727De22E5E9d8BAf0edAc6f37da032;
address constant V08 = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;
address constant CREATE2_DEPLOYER = 0x4e59b44847b379578588920cA78FbF26c0B4956C;

/// @notice Puts the published EntryPoints on the chain.
library EntryPoints {
    function deployCanonical() internal {
        vm.assertEq(_deploy("v06", 0), V06);
        vm.assertEq(_deploy("v07", 0x90d8084deab30c2a37c45e8d47f49f2f7965183cb6990a98943ef94940681de3), V07);
        vm.assertEq(_deploy("v08", 0x0a59dbff790c23c976a548690c27297883cc66b4c67024f9117b0238995e35e9), V08);
    }

    /// @notice v0.8 at another address stands for a version that does not exist yet.
    function deployLater() internal returns (address) {
        return _deploy("v08", 0);
    }

    /// @notice Runs the chain on London rules, which the account is compiled for, unless `entryPoint` needs Cancun.
    function useRulesOf(address entryPoint) internal {
        vm.setEvmVersion(entryPoint == V06 || entryPoint == V07 ? "london" : "cancun");
    }

    function _deploy(string memory version, bytes32 salt) private returns (address) {
        vm.setEvmVersion("cancun");
        string memory path = string.concat("node_modules/entrypoint-", version, "/artifacts/EntryPoint.json");
        return deployWithCreate2(salt, vm.parseJsonBytes(vm.readFile(path), ".bytecode"));
    }
}

function deployWithCreate2(bytes32 salt, bytes memory creationCode) returns (address) {
    (bool success, bytes memory created) = CREATE2_DEPLOYER.call(bytes.concat(salt, creationCode));
    vm.assertTrue(success, "the CREATE2 deployer failed");
    return abi.decode(bytes.concat(new bytes(12), created), (address));
}
