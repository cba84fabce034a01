// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

// What the ERC-7562 test traces besides our own contracts. It compiles this file alone, so it imports nothing.

/// @notice An ERC-1271 key that an EOA signs for, kept in its code.
contract StatelessKey {
    address private immutable SIGNER;

    constructor(address signer) {
        SIGNER = signer;
    }

    function isValidSignature(bytes32 digest, bytes calldata proof) external view returns (bytes4) {
        address signer = ecrecover(digest, uint8(proof[64]), bytes32(proof[:32]), bytes32(proof[32:64]));
        return signer == _signer() ? this.isValidSignature.selector : bytes4(0xffffffff);
    }

    function _signer() internal view virtual returns (address) {
        return SIGNER;
    }
}

/// @notice The same with its signer in storage, as a Safe keeps its owners.
contract StatefulKey is StatelessKey {
    address private _stored;

    constructor(address signer) StatelessKey(address(0)) {
        _stored = signer;
    }

    function _signer() internal view override returns (address) {
        return _stored;
    }
}

contract Neighbour {
    uint256 public count;

    receive() external payable {}

    function spin() external pure {
        while (true) {}
    }
}

/// @notice An account that accepts every operation on every EntryPoint, after breaking the rule that its
/// signature names.
contract RuleBreaker {
    address private constant NOBODY = address(0xdead);
    Neighbour private immutable NEIGHBOUR = new Neighbour();
    /// @dev Written so that the compiler keeps what each fault reads.
    uint256 private _seen;

    receive() external payable {}

    fallback(bytes calldata input) external returns (bytes memory) {
        // The signature is the operation's last field, and so the call's last word.
        _break(bytes32(input[input.length - 32:]));
        (,, uint256 missingFunds) = abi.decode(input[4:], (uint256, bytes32, uint256));
        _call(msg.sender, missingFunds, "");
        return abi.encode(0);
    }

    function _break(bytes32 fault) private {
        if (fault == "time") _seen = block.timestamp;
        if (fault == "block number") _seen = block.number;
        if (fault == "balance") _seen = address(this).balance;
        if (fault == "gas left") _seen = gasleft();
        if (fault == "foreign storage") _seen = NEIGHBOUR.count();
        if (fault == "code size") _seen = NOBODY.code.length;
        if (fault == "call to nobody") _call(NOBODY, 0, "");
        if (fault == "P-256") _call(address(0x100), 0, "");
        if (fault == "value") _call(address(NEIGHBOUR), 1, "");
        if (fault == "EntryPoint") _call(msg.sender, 0, abi.encodeWithSignature("balanceOf(address)", this));
        if (fault == "CREATE") new Neighbour();
        if (fault == "CREATE2") new Neighbour{salt: 0}();
        if (fault == "out of gas") try NEIGHBOUR.spin{gas: 1000}() {} catch {}
        if (fault == "much gas") _hashMuch();
    }

    function _call(address to, uint256 value, bytes memory data) private {
        (bool success,) = to.call{value: value}(data);
        require(success);
    }

    /// @dev Memory of this size costs about 570,000 gas, in few steps to trace.
    function _hashMuch() private {
        assembly {
            sstore(_seen.slot, keccak256(0, 480000))
        }
    }
}

/// @notice Uses CREATE2 for another contract besides the account.
contract TwinFactory {
    function createAccount() external returns (address) {
        new Neighbour{salt: 0}();
        return address(new RuleBreaker{salt: 0}());
    }
}
