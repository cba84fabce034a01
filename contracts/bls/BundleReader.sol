// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {IAggregator} from "account-abstraction/interfaces/IAggregator.sol";
import {IEntryPoint} from "account-abstraction/interfaces/IEntryPoint.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {IERC20} from "openzeppelin/token/ERC20/IERC20.sol";
import {LibCall} from "solady/utils/LibCall.sol";
import {SafeCastLib} from "solady/utils/SafeCastLib.sol";
import {Execution} from "../account/Execution.sol";
import {Bls12381} from "./Bls12381.sol";
import {Cursor, Cursors} from "./Cursor.sol";

/// @title Reads a bundle that states shared fields once, and hands it to `handleAggregatedOps`
/// @notice The grammar of docs/bls/encoding.md. How a number, an address or a key is spelled is left to each layer.
/// Nobody need trust this contract: it has no storage, takes no ether and has no rights, and an operation that it read
/// wrongly would fail its signature. Only the beneficiary is unsigned, so that is never looked up anywhere.
abstract contract BundleReader {
    using SafeCastLib for uint256;

    /// @dev Gas limits and prices that several operations have in common.
    struct Terms {
        uint256 verificationGasLimit;
        uint256 callGasLimit;
        uint256 preVerificationGas;
        bytes32 gasFees;
    }

    address private constant ENTRY_POINT_V07 = 0x0000000071727De22E5E9d8BAf0edAc6f37da032;
    address private constant ENTRY_POINT_V08 = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;

    // The first byte: the format's version above two flags. No function's selector may begin like a bundle.
    uint256 private constant FORMAT = 1;
    uint256 private constant ON_V08 = 1;
    uint256 private constant HAS_BENEFICIARY = 2;

    // An operation's head: its form above four flags.
    uint256 private constant HAS_NONCE_KEY = 1;
    uint256 private constant HAS_FACTORY = 2;
    uint256 private constant HAS_PAYMASTER = 4;
    uint256 private constant HAS_OTHER_SIGNATURE = 8;
    uint256 private constant FORM_RAW = 0;
    uint256 private constant FORM_BATCH = 1;
    uint256 private constant FORM_CALL = 2;
    uint256 private constant FORM_ETHER = 3;
    /// @dev This and all above it: a transfer of the token at that place among the bundle's contracts.
    uint256 private constant FORM_TOKEN = 4;

    /// @dev The wallet adds up to ten random bits to two limits, so that no two payments are the same operation.
    uint256 private constant SALT_BITS = 10;
    uint256 private constant SALT_MASK = 2 ** SALT_BITS - 1;
    /// @dev What follows the key in a signature without its proof: see BlsGateway.
    bytes3 private constant SIGNATURE_TRAILER = 0x00d479;

    address internal immutable GATEWAY;

    error UnknownFormat(uint256 format);
    error UnknownForm(uint256 form);
    error TrailingBytes(uint256 length);

    constructor(address gateway) {
        GATEWAY = gateway;
    }

    /// @notice Sends the bundle that is the whole call data. A revert of the EntryPoint's is passed on unchanged.
    fallback() external {
        (address entryPoint, bytes memory data) = decode(msg.data);
        LibCall.callContract(entryPoint, data);
    }

    /// @notice The call that `bundle` stands for, when it comes from this caller.
    function decode(bytes calldata bundle) public view returns (address entryPoint, bytes memory data) {
        Cursor memory cursor = Cursors.over(bundle);
        uint256 first = cursor.takeUint(1);
        if (first >> 2 != FORMAT) revert UnknownFormat(first >> 2);
        entryPoint = first & ON_V08 == 0 ? ENTRY_POINT_V07 : ENTRY_POINT_V08;
        address beneficiary = first & HAS_BENEFICIARY == 0 ? msg.sender : _wholeAddress(cursor);

        IEntryPoint.UserOpsPerAggregator[] memory groups = new IEntryPoint.UserOpsPerAggregator[](1);
        groups[0].aggregator = IAggregator(GATEWAY);
        groups[0].signature = cursor.take(Bls12381.SIGNATURE_LENGTH);
        groups[0].userOps = _operations(cursor);
        if (cursor.left() != 0) revert TrailingBytes(cursor.left());
        data = abi.encodeCall(IEntryPoint.handleAggregatedOps, (groups, payable(beneficiary)));
    }

    /// @dev A length, a place in a table or a set of flags: always below 2^32.
    function _count(Cursor memory cursor) internal pure virtual returns (uint256);

    function _number(Cursor memory cursor) internal pure virtual returns (uint256);

    /// @dev A number that is likely to be round.
    function _amount(Cursor memory cursor) internal pure virtual returns (uint256);

    function _address(Cursor memory cursor) internal view virtual returns (address);

    function _key(Cursor memory cursor) internal view virtual returns (bytes memory);

    function _wholeAddress(Cursor memory cursor) internal pure returns (address) {
        return address(cursor.takeUint(20).toUint160());
    }

    function _operations(Cursor memory cursor) private view returns (PackedUserOperation[] memory ops) {
        Terms[] memory terms = new Terms[](_length(cursor));
        for (uint256 i; i < terms.length; ++i) {
            terms[i].verificationGasLimit = _number(cursor);
            terms[i].callGasLimit = _number(cursor);
            terms[i].preVerificationGas = _amount(cursor);
            terms[i].gasFees = _twoAmounts(cursor);
        }
        address[] memory contracts = new address[](_length(cursor));
        for (uint256 i; i < contracts.length; ++i) {
            contracts[i] = _address(cursor);
        }
        ops = new PackedUserOperation[](_length(cursor));
        for (uint256 i; i < ops.length; ++i) {
            _readOperation(cursor, ops[i], terms, contracts);
        }
    }

    /// @dev Each reading is a statement of its own, since Solidity does not promise an order within an expression.
    function _readOperation(
        Cursor memory cursor,
        PackedUserOperation memory op,
        Terms[] memory terms,
        address[] memory contracts
    ) private view {
        uint256 head = _count(cursor);
        op.sender = _address(cursor);
        if (head & HAS_NONCE_KEY != 0) op.nonce = uint256(_number(cursor).toUint192()) << 64;
        op.nonce |= _number(cursor).toUint64();
        _readGas(cursor, op, terms);
        if (head & HAS_FACTORY != 0) {
            address factory = contracts[_count(cursor)];
            op.initCode = abi.encodePacked(factory, _bytes(cursor));
        }
        op.callData = _callData(cursor, head >> 4, contracts);
        if (head & HAS_PAYMASTER != 0) {
            address paymaster = contracts[_count(cursor)];
            bytes32 limits = _twoAmounts(cursor);
            op.paymasterAndData = abi.encodePacked(paymaster, limits, _bytes(cursor));
        }
        if (head & HAS_OTHER_SIGNATURE != 0) op.signature = _bytes(cursor);
        else op.signature = abi.encodePacked(GATEWAY, _key(cursor), SIGNATURE_TRAILER);
    }

    function _readGas(Cursor memory cursor, PackedUserOperation memory op, Terms[] memory terms) private pure {
        uint256 choice = _count(cursor) << 16;
        choice |= cursor.takeUint(2);
        Terms memory chosen = terms[choice >> 2 * SALT_BITS];
        op.accountGasLimits = _pair(
            chosen.verificationGasLimit + (choice >> SALT_BITS & SALT_MASK), chosen.callGasLimit + (choice & SALT_MASK)
        );
        op.preVerificationGas = chosen.preVerificationGas;
        op.gasFees = chosen.gasFees;
    }

    function _callData(Cursor memory cursor, uint256 form, address[] memory contracts)
        private
        view
        returns (bytes memory)
    {
        if (form == FORM_RAW) return _bytes(cursor);
        if (form != FORM_BATCH) {
            Execution.Call memory call = _call(cursor, form, contracts);
            return abi.encodeCall(Execution.execute, (call.to, call.value, call.data));
        }
        Execution.Call[] memory calls = new Execution.Call[](_length(cursor));
        for (uint256 i; i < calls.length; ++i) {
            calls[i] = _call(cursor, _count(cursor), contracts);
        }
        return abi.encodeCall(Execution.executeBatch, (calls));
    }

    function _call(Cursor memory cursor, uint256 form, address[] memory contracts)
        private
        view
        returns (Execution.Call memory call)
    {
        if (form >= FORM_TOKEN) {
            call.to = contracts[form - FORM_TOKEN];
            address recipient = _address(cursor);
            call.data = abi.encodeCall(IERC20.transfer, (recipient, _amount(cursor)));
        } else if (form == FORM_ETHER) {
            call.to = _address(cursor);
            call.value = _amount(cursor);
        } else if (form == FORM_CALL) {
            call.to = contracts[_count(cursor)];
            call.value = _amount(cursor);
            call.data = _bytes(cursor);
        } else {
            revert UnknownForm(form);
        }
    }

    /// @dev Every item takes a byte at least, so a false length is refused before memory is set aside for it.
    function _length(Cursor memory cursor) private pure returns (uint256 length) {
        length = _count(cursor);
        if (length > cursor.left()) revert Cursors.Truncated();
    }

    function _bytes(Cursor memory cursor) private pure returns (bytes calldata) {
        return cursor.take(_count(cursor));
    }

    function _twoAmounts(Cursor memory cursor) private pure returns (bytes32) {
        uint256 high = _amount(cursor);
        return _pair(high, _amount(cursor));
    }

    function _pair(uint256 high, uint256 low) private pure returns (bytes32) {
        return bytes32(uint256(high.toUint128()) << 128 | low.toUint128());
    }
}
