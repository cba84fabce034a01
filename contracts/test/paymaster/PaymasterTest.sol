// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {Execution} from "../../account/Execution.sol";
import {Way} from "../../paymaster/Quotes.sol";
import {SparekeyPaymaster} from "../../paymaster/SparekeyPaymaster.sol";
import {OddToken} from "../mocks/OddToken.sol";
import {AccountTest} from "../rig/AccountTest.sol";
import {Operation} from "../rig/Bundler.sol";
import {V06, V07, V08} from "../rig/EntryPoints.sol";
import {vm} from "../rig/Vm.sol";

/// @notice A funded paymaster, and an account that holds a token worth as much as ether.
abstract contract PaymasterTest is AccountTest {
    uint48 internal constant EXPIRY = 1_800_000_300;
    uint256 internal constant HELD = 1 ether;

    SparekeyPaymaster internal paymaster;
    OddToken internal token;
    address internal operator = _newKey("operator");
    address internal quoter = _newKey("quoter");

    function setUp() public override {
        super.setUp();
        paymaster = _newPaymaster();
        token = OddToken(vm.deployCode("OddToken.sol:OddToken"));
        token.mint(address(account), HELD);
    }

    function _newPaymaster() internal returns (SparekeyPaymaster created) {
        created =
            SparekeyPaymaster(vm.deployCode("SparekeyPaymaster.sol:SparekeyPaymaster", abi.encode(operator, quoter)));
        vm.setEvmVersion("cancun");
        for (uint256 i; i < 3; ++i) {
            IEntryPoint([V06, V07, V08][i]).depositTo{value: 1 ether}(address(created));
        }
        _use(entryPoint);
    }

    function _terms(Way way) internal view returns (bytes memory) {
        if (way == Way.Sponsored) return abi.encodePacked(way, EXPIRY);
        return abi.encodePacked(way, EXPIRY, token, uint128(1e18), uint24(25_000));
    }

    /// @dev Signed by the quoter and the owner.
    function _paid(Way way, bytes memory callData) internal view returns (Operation memory) {
        return _signed(owner, _quoted(quoter, _draft(0, callData), _terms(way)));
    }

    function _quoted(address key, Operation memory op, bytes memory terms) internal view returns (Operation memory) {
        op.paymaster = address(paymaster);
        bytes32 intent = keccak256(abi.encode(op.sender, op.nonce, keccak256(op.initCode), keccak256(op.callData)));
        bytes memory limits =
            entryPoint == V06 ? bytes("") : abi.encodePacked(op.paymasterVerificationGas, op.postOpGas);
        bytes32 operation =
            keccak256(abi.encode(intent, _gasHash(op), keccak256(abi.encodePacked(paymaster, limits, terms))));
        op.paymasterData = bytes.concat(terms, _sign(key, _typedDigest(operation)));
        return op;
    }

    function _gasHash(Operation memory op) private view returns (bytes32) {
        if (entryPoint == V06) {
            return
                keccak256(abi.encode(op.callGas, op.verificationGas, op.preVerificationGas, op.maxFee, op.priorityFee));
        }
        return keccak256(
            abi.encodePacked(op.verificationGas, op.callGas, uint256(op.preVerificationGas), op.priorityFee, op.maxFee)
        );
    }

    function _typedDigest(bytes32 operation) private view returns (bytes32) {
        bytes32 domainType = keccak256("EIP712Domain(string name,uint256 chainId,address verifyingContract)");
        bytes32 domain = keccak256(abi.encode(domainType, keccak256("Sparekey paymaster"), block.chainid, paymaster));
        bytes32 quote =
            keccak256(abi.encode(keccak256("Quote(address entryPoint,bytes32 operation)"), entryPoint, operation));
        return keccak256(abi.encodePacked("\x19\x01", domain, quote));
    }

    function _allow(uint256 amount) internal {
        vm.prank(address(account));
        token.approve(address(paymaster), amount);
    }

    /// @dev Pays the payee one wei, and then sets the paymaster's allowance.
    function _payAndApprove(uint256 amount) internal view returns (bytes memory) {
        bytes memory approval = abi.encodeCall(token.approve, (address(paymaster), amount));
        Execution.Call memory call = Execution.Call({to: address(token), value: 0, data: approval});
        return abi.encodeCall(Execution.executeBatch, (_calls(_payCall(1), call)));
    }

    function _maxCost(Operation memory op) internal view returns (uint256) {
        uint256 own = entryPoint == V06 ? 2 * op.verificationGas : op.paymasterVerificationGas + op.postOpGas;
        return (own + op.callGas + op.verificationGas + op.preVerificationGas) * op.maxFee;
    }

    function _charged() internal view returns (uint256) {
        return HELD - token.balanceOf(address(account));
    }

    function _deposit() internal view returns (uint256) {
        return IEntryPoint(entryPoint).balanceOf(address(paymaster));
    }

    /// @dev v0.6 does not pass the reason on.
    function _assertPaymasterRefuses(Operation memory op, bytes memory reason) internal {
        if (entryPoint == V06) return _assertRejected(op, "AA33 reverted (or OOG)");
        vm.expectRevert(abi.encodeWithSelector(IEntryPoint.FailedOpWithRevert.selector, 0, "AA33 reverted", reason));
        bundler.send(entryPoint, _alone(op));
    }
}
