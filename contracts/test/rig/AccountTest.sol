// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Execution} from "../../account/Execution.sol";
import {Ownership} from "../../account/Ownership.sol";
import {Recovery} from "../../account/Recovery.sol";
import {SparekeyAccount} from "../../account/SparekeyAccount.sol";
import {SparekeyFactory} from "../../account/SparekeyFactory.sol";
import {Bundler, Operation, Outcome} from "./Bundler.sol";
import {EntryPoints, V06, V07, V08, deployWithCreate2} from "./EntryPoints.sol";
import {vm} from "./Vm.sol";

/// @notice A funded account with three recoverers, and the words to drive it.
abstract contract AccountTest {
    uint256 internal constant START = 1_800_000_000;
    uint96 internal constant ALLOWANCE = 0.1 ether;

    Bundler internal bundler;
    SparekeyFactory internal factory;
    SparekeyAccount internal account;
    /// @dev Where operations go.
    address internal entryPoint;

    mapping(address key => uint256) internal secretOf;
    address internal owner = _newKey("owner");
    address internal newOwner = _newKey("new owner");
    address internal device = _newKey("device, 3 days");
    address internal paper = _newKey("paper, 30 days");
    address internal heir = _newKey("heir, 365 days");
    address internal stranger = _newKey("stranger");
    address internal payee = _newKey("payee");

    /// @dev Runs the test three times from the same state.
    modifier onEveryEntryPoint() {
        uint256 start = vm.snapshotState();
        for (uint256 i; i < 3; ++i) {
            vm.revertToState(start);
            _use([V06, V07, V08][i]);
            _;
        }
    }

    function setUp() public virtual {
        vm.warp(START);
        vm.roll(100);
        // Loaded as artifacts: `new` would have the compiler work through them again for each test contract,
        // and scripts/mutate.ts swaps them.
        bundler = Bundler(payable(vm.deployCode("Bundler.sol:Bundler")));
        _use(V07);
        factory = SparekeyFactory(deployWithCreate2(0, vm.getCode("SparekeyFactory.sol:SparekeyFactory")));
        account = _newAccount(owner, 0);
        vm.startPrank(owner);
        account.setRecoverer(heir, 365 days, ALLOWANCE);
        account.setRecoverer(paper, 30 days, ALLOWANCE);
        account.setRecoverer(device, 3 days, ALLOWANCE);
        vm.stopPrank();
    }

    function _newKey(string memory name) internal returns (address key) {
        uint256 secret = uint256(keccak256(bytes(name)));
        key = vm.addr(secret);
        secretOf[key] = secret;
        vm.label(key, name);
    }

    function _newAccount(address firstOwner, uint256 index) internal returns (SparekeyAccount created) {
        created = SparekeyAccount(factory.createAccount(firstOwner, index));
        vm.deal(address(created), 10 ether);
    }

    function _use(address nextEntryPoint) internal {
        entryPoint = nextEntryPoint;
        EntryPoints.useRulesOf(nextEntryPoint);
    }

    // Direct calls

    function _startRecovery(address starter) internal {
        vm.prank(starter);
        account.startRecovery(newOwner);
    }

    function _handOver(address to) internal {
        vm.prank(account.owner());
        account.transferOwnership(to);
    }

    /// @dev Makes `newOwner` the owner by a recovery.
    function _recover() internal {
        _startRecovery(device);
        vm.warp(START + 3 days);
        account.finishRecovery();
    }

    // Call data

    function _pay(uint256 amount) internal view returns (bytes memory) {
        return abi.encodeCall(Execution.execute, (payee, amount, ""));
    }

    function _payCall(uint256 amount) internal view returns (Execution.Call memory) {
        return Execution.Call({to: payee, value: amount, data: ""});
    }

    function _selfCall(bytes memory data) internal view returns (Execution.Call memory) {
        return Execution.Call({to: address(account), value: 0, data: data});
    }

    function _calls(Execution.Call memory first, Execution.Call memory second)
        internal
        pure
        returns (Execution.Call[] memory calls)
    {
        calls = new Execution.Call[](2);
        (calls[0], calls[1]) = (first, second);
    }

    // Operations

    function _draft(uint192 nonceKey, bytes memory callData) internal view returns (Operation memory) {
        return bundler.draft(entryPoint, address(account), nonceKey, callData);
    }

    function _sign(address key, bytes32 digest) internal view returns (bytes memory) {
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(secretOf[key], digest);
        return abi.encodePacked(r, s, v);
    }

    function _signed(address key, Operation memory op) internal view returns (Operation memory) {
        op.signature = _sign(key, bundler.digest(entryPoint, op));
        return op;
    }

    /// @dev An operation that `key` signs as the owner. Its nonce key follows from its contents, so that different
    /// ones can share a bundle in any order.
    function _operation(address key, bytes memory callData) internal view returns (Operation memory) {
        return _signed(key, _draft(uint32(uint256(keccak256(abi.encode(key, callData)))), callData));
    }

    function _recovererDraft(address key, Recovery.Step step) internal view returns (Operation memory) {
        uint192 nonceKey = uint192(uint160(key)) << 32 | uint8(step);
        return _draft(nonceKey, abi.encodeCall(Recovery.actAsRecoverer, (key, step, newOwner)));
    }

    function _recovererOperation(address key, Recovery.Step step) internal view returns (Operation memory) {
        return _signed(key, _recovererDraft(key, step));
    }

    function _alone(Operation memory op) internal pure returns (Operation[] memory ops) {
        ops = new Operation[](1);
        ops[0] = op;
    }

    function _send(Operation memory op) internal returns (Outcome memory) {
        return bundler.send(entryPoint, _alone(op))[0];
    }

    function _send(Operation memory first, Operation memory second) internal returns (Outcome[] memory) {
        Operation[] memory ops = new Operation[](2);
        (ops[0], ops[1]) = (first, second);
        return bundler.send(entryPoint, ops);
    }

    function _send(Operation memory first, Operation memory second, Operation memory third)
        internal
        returns (Outcome[] memory)
    {
        Operation[] memory ops = new Operation[](3);
        (ops[0], ops[1], ops[2]) = (first, second, third);
        return bundler.send(entryPoint, ops);
    }

    // Expectations

    function _assertSucceeds(Operation memory op) internal {
        Outcome memory outcome = _send(op);
        vm.assertEq(outcome.reason, "");
        vm.assertTrue(outcome.success);
    }

    function _assertFailed(Outcome memory outcome, bytes memory reason) internal pure {
        vm.assertFalse(outcome.success);
        vm.assertEq(outcome.reason, reason);
    }

    /// @dev The account's validation reverts with `reason`, which v0.6 does not pass on.
    function _assertRefused(Operation memory op, bytes memory reason) internal {
        if (entryPoint == V06) return _assertRejected(op, "AA23 reverted (or OOG)");
        vm.expectRevert(abi.encodeWithSelector(IEntryPoint.FailedOpWithRevert.selector, 0, "AA23 reverted", reason));
        bundler.send(entryPoint, _alone(op));
    }

    /// @dev The EntryPoint rejects the bundle with `code`.
    function _assertRejected(Operation memory op, string memory code) internal {
        vm.expectRevert(abi.encodeWithSelector(IEntryPoint.FailedOp.selector, 0, code));
        bundler.send(entryPoint, _alone(op));
    }

    function _assertBadSignature(Operation memory op) internal {
        _assertRejected(op, "AA24 signature error");
    }

    function _assertRunning(address starter, address named, uint256 readyAt) internal view {
        (address actualStarter, address actualNamed, uint48 actualReadyAt) = account.recovery();
        vm.assertEq(actualStarter, starter);
        vm.assertEq(actualNamed, named);
        vm.assertEq(actualReadyAt, readyAt);
    }

    function _assertIdle() internal view {
        _assertRunning(address(0), address(0), 0);
    }

    function _expectNotAuthorized(address caller) internal {
        vm.expectRevert(_error(Ownership.NotAuthorized.selector, caller));
        vm.prank(caller);
    }

    function _error(bytes4 selector) internal pure returns (bytes memory) {
        return abi.encodeWithSelector(selector);
    }

    function _error(bytes4 selector, address argument) internal pure returns (bytes memory) {
        return abi.encodeWithSelector(selector, argument);
    }

    /// @dev All zero unless `key` is a recoverer.
    function _termsOf(address key) internal view returns (Recovery.Recoverer memory terms) {
        Recovery.Recoverer[] memory list = account.recoverers();
        for (uint256 i; i < list.length; ++i) {
            if (list[i].key == key) return list[i];
        }
    }

    function _isRecoverer(address key) internal view returns (bool) {
        return _termsOf(key).key == key;
    }
}
