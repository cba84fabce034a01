// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation, Outcome} from "../rig/Bundler.sol";
import {V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

contract LaterEntryPointTest is AccountTest {
    address private later;

    function setUp() public override {
        super.setUp();
        later = bundler.deployLaterEntryPoint();
        _use(later);
    }

    function test_itIsRefusedUntilTheOwnerEnablesIt() public {
        _assertLaterRefused();
        _enable(later);
        _assertSucceeds(_operation(owner, _pay(1)));
    }

    function test_theCanonicalOnesKeepWorking() public onEveryEntryPoint {
        _enable(later);
        _assertSucceeds(_operation(owner, _pay(1)));
    }

    function test_thereIsOnlyOne() public {
        _enable(later);
        _enable(stranger);
        _assertLaterRefused();
    }

    function test_zeroDisablesIt() public {
        _enable(later);
        _enable(address(0));
        _assertLaterRefused();
    }

    function test_itChecksSignaturesAndTakesNoneOfV08s() public {
        _enable(later);
        _assertBadSignature(_operation(stranger, _pay(1)));
        _use(V08);
        Operation memory op = _operation(owner, _pay(1));
        _use(later);
        _assertBadSignature(op);
    }

    function test_aRecovererUsesItAndIsDebitedItsPrefund() public {
        _enable(later);
        _assertSucceeds(_recovererOperation(paper, Recovery.Step.Start));
        vm.assertEq(ALLOWANCE - _termsOf(paper).feeAllowance, 10 ether - address(account).balance);
    }

    function test_itObeysTheFreeze() public {
        _enable(later);
        _startRecovery(paper);
        vm.expectRevert(Ownership.Frozen.selector);
        vm.prank(later);
        account.execute(payee, 1, "");
    }

    function test_aHandOverDisablesItWithinTheBundle() public {
        _enable(later);
        Outcome[] memory outcomes = _send(
            _operation(owner, abi.encodeCall(Recovery.transferOwnership, (newOwner))), _operation(owner, _pay(1))
        );
        _assertFailed(outcomes[1], _error(Ownership.NotAuthorized.selector, later));
        _assertLaterRefused();
    }

    function test_aRecoveryDisablesIt() public {
        _enable(later);
        _recover();
        vm.assertEq(account.laterEntryPoint(), address(0));
        _assertLaterRefused();
    }

    function test_onlyTheOwnerEnablesIt() public {
        _expectNotAuthorized(device);
        account.setLaterEntryPoint(later);
    }

    function _enable(address enabled) private {
        vm.expectEmit(address(account));
        emit Ownership.LaterEntryPointSet(enabled);
        vm.prank(owner);
        account.setLaterEntryPoint(enabled);
    }

    function _assertLaterRefused() private {
        _assertRefused(_operation(account.owner(), _pay(1)), _error(Ownership.NotAuthorized.selector, later));
    }
}
