// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {MockERC1155, MockERC721, MockERC777} from "../mocks/Tokens.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Vm, vm} from "../rig/Vm.sol";

contract ReceivingTest is AccountTest {
    function test_etherArrivesWith2300Gas() public {
        payable(address(account)).transfer(1 ether);
        vm.assertEq(address(account).balance, 11 ether);
    }

    function test_etherLeavesALogOfItsSenderAndAmount() public {
        vm.recordLogs();
        payable(address(account)).transfer(5);

        Vm.Log[] memory logs = vm.getRecordedLogs();
        vm.assertEq(logs.length, 1);
        vm.assertEq(logs[0].emitter, address(account));
        vm.assertEq(abi.encodePacked(logs[0].topics), abi.encode(this, 5));
        vm.assertEq(logs[0].data, "");
    }

    function test_anErc721TokenArrives() public {
        MockERC721 token = MockERC721(vm.deployCode("Tokens.sol:MockERC721"));
        token.mint(stranger, 7);
        vm.prank(stranger);
        token.safeTransferFrom(stranger, address(account), 7, "data");
        vm.assertEq(token.ownerOf(7), address(account));
    }

    function test_erc1155TokensArriveSinglyAndInABatch() public {
        MockERC1155 token = MockERC1155(vm.deployCode("Tokens.sol:MockERC1155"));
        token.mint(stranger, 7, 10);
        uint256[] memory sevens = new uint256[](1);
        sevens[0] = 7;

        vm.startPrank(stranger);
        token.safeTransferFrom(stranger, address(account), 7, 1, "data");
        token.safeBatchTransferFrom(stranger, address(account), sevens, sevens, "data");
        vm.stopPrank();
        vm.assertEq(token.balanceOf(address(account), 7), 8);
    }

    function test_erc777sHookAccepts() public {
        MockERC777 token = MockERC777(vm.deployCode("Tokens.sol:MockERC777"));
        token.mint(address(account), 5);
        vm.assertEq(token.balanceOf(address(account)), 5);
    }

    function test_depositsArriveWhileARecoveryRuns() public {
        _startRecovery(paper);
        test_etherArrivesWith2300Gas();
        test_anErc721TokenArrives();
        test_erc1155TokensArriveSinglyAndInABatch();
        test_erc777sHookAccepts();
    }

    function test_erc165NamesTheHooksOnly() public view {
        vm.assertTrue(account.supportsInterface(0x01ffc9a7), "ERC-165");
        vm.assertTrue(account.supportsInterface(0x150b7a02), "ERC-721 receiver");
        vm.assertTrue(account.supportsInterface(0x4e2312e0), "ERC-1155 receiver");
        vm.assertTrue(account.supportsInterface(0x0023de29), "ERC-777 recipient");
        vm.assertFalse(account.supportsInterface(0xffffffff));
        vm.assertFalse(account.supportsInterface(0x80ac58cd));
    }

    function test_anUnknownFunctionReverts() public {
        vm.prank(owner);
        (bool success,) = address(account).call(abi.encodeWithSignature("upgradeToAndCall(address,bytes)", payee, ""));
        vm.assertFalse(success);
    }
}
