// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Recovery} from "../../account/Recovery.sol";
import {Validation} from "../../account/Validation.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation} from "../rig/Bundler.sol";
import {V06, V07} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

/// @notice An EntryPoint calls the account with whatever an operation's call data says. If that reached
/// `validateUserOp`, its signer would choose the arguments, and could be a replaced owner by then.
contract ValidationAsCallDataTest is AccountTest {
    function test_anOperationThatCallsValidationIsRefusedInEitherFormat() public onEveryEntryPoint {
        address[2] memory formats = [V06, V07];
        for (uint256 i; i < formats.length; ++i) {
            bytes memory validation = bundler.encodeValidation(formats[i], _draft(0, _pay(1)), 0, 1 ether);
            _assertRefused(_operation(owner, validation), _error(Validation.CallsValidation.selector));
        }
    }

    function test_anOldOwnerCannotValidateItsOperationAnew() public onEveryEntryPoint {
        Operation[] memory ops = new Operation[](3);
        ops[0] = _operation(owner, abi.encodeCall(Recovery.transferOwnership, (newOwner)));
        ops[1] = _operation(owner, bundler.encodeValidation(entryPoint, _draft(0, _pay(1 ether)), 0, 0));
        ops[2] = _operation(owner, _pay(1 ether));
        vm.expectRevert();
        bundler.send(entryPoint, ops);
    }

    function test_callDataShorterThanASelectorIsTheOwners() public onEveryEntryPoint {
        bytes memory cut = abi.encodePacked(bytes3(Recovery.actAsRecoverer.selector));
        _assertBadSignature(_operation(paper, cut));
        _assertFailed(_send(_operation(owner, cut)), "");
        _assertSucceeds(_operation(owner, ""));
    }
}
