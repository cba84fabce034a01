// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// Casts here take one half of a pair of 128-bit numbers.
// forge-lint: disable-start(unsafe-typecast)

import {IPaymaster} from "account-abstraction/interfaces/IPaymaster.sol";
import {PackedUserOperation} from "account-abstraction/interfaces/PackedUserOperation.sol";
import {FixedPointMathLib as Math} from "solady/utils/FixedPointMathLib.sol";
import {SafeTransferLib} from "solady/utils/SafeTransferLib.sol";
import {UserOperationV06} from "../account/UserOperationV06.sol";
import {Quotes, Terms, Way} from "./Quotes.sol";
import {Treasury} from "./Treasury.sol";

/// @title Pays operations' fees on signed quotes, for EntryPoints v0.6, v0.7 and v0.8
/// @notice A quote is sponsored, prepaid or postpaid. Tokens leave an account only in an operation that the account
/// accepted with the rate in it, and never more than that operation's greatest fee at that rate.
/// @dev Tokens that take a cut of a transfer are not supported: the operator would bear the cut.
contract SparekeyPaymaster is Treasury {
    /// @dev What validation hands to `postOp`.
    struct Bill {
        bytes32 userOpHash;
        address sender;
        address token;
        bool prepaid;
        uint256 rate;
        uint256 overheadGas;
        uint256 maxCost;
    }

    uint256 private constant DATA_OFFSET = 52;
    uint256 private constant DATA_OFFSET_V06 = 20;
    uint256 private constant VALID_UNTIL_SHIFT = 160;
    /// @dev From v0.7 on, a tenth of the unused execution gas is charged as well.
    uint256 private constant PENALTY_DIVISOR = 10;

    /// @notice Whose quotes are honoured.
    mapping(address => bool) public isSigner;

    event SignerSet(address indexed signer, bool allowed);
    /// @notice What an operation paid in the end. A postpaid one without this event did not pay.
    event Charged(bytes32 indexed userOpHash, address indexed sender, address indexed token, uint256 amount);

    error CannotCollect(address token, uint256 amount);

    modifier onlyV06() {
        if (msg.sender != ENTRY_POINT_V06) revert NotAnEntryPoint(msg.sender);
        _;
    }

    modifier onlyV07OrV08() {
        if (msg.sender != ENTRY_POINT_V07 && msg.sender != ENTRY_POINT_V08) revert NotAnEntryPoint(msg.sender);
        _;
    }

    constructor(address firstOwner, address firstSigner) {
        if (firstOwner == address(0)) revert ZeroAddress();
        _initializeOwner(firstOwner);
        _setSigner(firstSigner, true);
    }

    /// @notice Adds a signer, or removes one and so voids its open quotes.
    function setSigner(address signer, bool allowed) external onlyOwner {
        _setSigner(signer, allowed);
    }

    /// @notice Validates a quote for EntryPoint v0.7 or v0.8, and takes the prepayment if it names one.
    function validatePaymasterUserOp(PackedUserOperation calldata op, bytes32 userOpHash, uint256 maxCost)
        external
        onlyV07OrV08
        returns (bytes memory context, uint256 validationData)
    {
        Terms memory terms = Quotes.terms(op.paymasterAndData[DATA_OFFSET:]);
        validationData = _verdict(Quotes.signer(op), terms);
        if (terms.way == Way.Sponsored) return (context, validationData);

        // The limits whose penalty comes after `postOp`. v0.8 has counted the call's by then.
        uint256 executionGas = uint128(bytes16(op.paymasterAndData[36:DATA_OFFSET]));
        if (msg.sender == ENTRY_POINT_V07) executionGas += uint128(uint256(op.accountGasLimits));
        uint256 totalGas = Math.rawDiv(maxCost, uint128(uint256(op.gasFees)));
        context = abi.encode(_openBill(userOpHash, op.sender, terms, maxCost), executionGas, totalGas);
    }

    /// @notice The same for EntryPoint v0.6.
    function validatePaymasterUserOp(UserOperationV06 calldata op, bytes32 userOpHash, uint256 maxCost)
        external
        onlyV06
        returns (bytes memory context, uint256 validationData)
    {
        Terms memory terms = Quotes.terms(op.paymasterAndData[DATA_OFFSET_V06:]);
        validationData = _verdict(Quotes.signer(op), terms);
        if (terms.way == Way.Sponsored) return (context, validationData);

        Bill memory bill = _openBill(userOpHash, op.sender, terms, maxCost);
        context = abi.encode(bill, op.maxFeePerGas, op.maxPriorityFeePerGas);
    }

    /// @notice Refunds or collects, for EntryPoint v0.7 or v0.8.
    function postOp(IPaymaster.PostOpMode mode, bytes calldata context, uint256 costSoFar, uint256 gasPrice)
        external
        onlyV07OrV08
    {
        (Bill memory bill, uint256 executionGas, uint256 totalGas) = abi.decode(context, (Bill, uint256, uint256));
        // The EntryPoint does not say how much execution gas was left, so this is the most that can have been.
        // Leaving the penalty out would let a huge call limit burn the deposit for nothing.
        uint256 unused = Math.min(executionGas * gasPrice, Math.zeroFloorSub(totalGas * gasPrice, costSoFar));
        _settle(mode, bill, costSoFar + bill.overheadGas * gasPrice + unused / PENALTY_DIVISOR);
    }

    /// @notice The same for EntryPoint v0.6, which calls again, with the operation undone, if the first call reverts.
    function postOp(IPaymaster.PostOpMode mode, bytes calldata context, uint256 costSoFar) external onlyV06 {
        (Bill memory bill, uint256 maxFee, uint256 priorityFee) = abi.decode(context, (Bill, uint256, uint256));
        // Equal fees are how a chain without BASEFEE is served.
        uint256 gasPrice = maxFee == priorityFee ? maxFee : Math.min(maxFee, priorityFee + block.basefee);
        _settle(mode, bill, costSoFar + bill.overheadGas * gasPrice);
    }

    /// @dev A wrong signature does not revert, so that an estimate with a stub takes the real path.
    function _verdict(address signer, Terms memory terms) private view returns (uint256) {
        return uint256(terms.validUntil) << VALID_UNTIL_SHIFT | (isSigner[signer] ? 0 : 1);
    }

    function _openBill(bytes32 userOpHash, address sender, Terms memory terms, uint256 maxCost)
        private
        returns (Bill memory bill)
    {
        bill = Bill({
            userOpHash: userOpHash,
            sender: sender,
            token: terms.token,
            prepaid: terms.way == Way.Prepaid,
            rate: terms.rate,
            overheadGas: terms.overheadGas,
            maxCost: maxCost
        });
        uint256 most = Math.mulWadUp(maxCost, terms.rate);
        if (bill.prepaid && !_tryCollect(bill, most)) revert CannotCollect(terms.token, most);
    }

    function _settle(IPaymaster.PostOpMode mode, Bill memory bill, uint256 cost) private {
        uint256 amount = Math.mulWadUp(Math.min(cost, bill.maxCost), bill.rate);
        if (bill.prepaid) {
            uint256 prepayment = Math.mulWadUp(bill.maxCost, bill.rate);
            // Reverting would undo the user's calls and still keep the prepayment. Even nothing is sent back: Alto
            // estimates at a price of 1 wei, where nothing is left over, and would allow no gas for the refund.
            if (!_tryRefund(bill, prepayment - amount)) amount = prepayment;
        } else if (!_tryCollect(bill, amount)) {
            // Undoes the calls, so that not paying gains nothing. In the other modes they are undone already, and
            // on v0.6 a second revert would take the whole bundle down.
            if (mode == IPaymaster.PostOpMode.opSucceeded) revert CannotCollect(bill.token, amount);
            return;
        }
        emit Charged(bill.userOpHash, bill.sender, bill.token, amount);
    }

    function _tryCollect(Bill memory bill, uint256 amount) private returns (bool) {
        return SafeTransferLib.trySafeTransferFrom(bill.token, bill.sender, address(this), amount);
    }

    /// @dev The token has code, as the prepayment came from it.
    function _tryRefund(Bill memory bill, uint256 amount) private returns (bool) {
        (bool success, bytes memory answer) =
            bill.token.call(abi.encodeWithSignature("transfer(address,uint256)", bill.sender, amount));
        return success && (answer.length == 0 || uint256(bytes32(answer)) == 1);
    }

    /// @dev Zero is what a failed recovery yields.
    function _setSigner(address signer, bool allowed) private {
        if (signer == address(0)) revert ZeroAddress();
        isSigner[signer] = allowed;
        emit SignerSet(signer, allowed);
    }
}
// forge-lint: disable-end(unsafe-typecast)
