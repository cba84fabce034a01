// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

import {ERC1271} from "solady/accounts/ERC1271.sol";
import {LibString} from "solady/utils/LibString.sol";
import {KeySignature} from "../keys/KeySignature.sol";
import {Ownership} from "./Ownership.sol";

/// @title The account's own signatures (ERC-1271)
/// @notice Always nested as in ERC-7739, so that none holds for another account or chain. None is valid
/// while a recovery runs. The domain's version is the epoch plus one, so a change of owner voids them all,
/// even if the same key comes back.
abstract contract MessageSigning is Ownership, ERC1271 {
    function _domainNameAndVersion() internal view override returns (string memory name, string memory version) {
        return ("Sparekey", LibString.toString(uint256(epoch) + 1));
    }

    function _domainNameAndVersionMayChange() internal pure override returns (bool) {
        return true;
    }

    /// @dev Leaves out Solady's two other paths, which accept a signature that is not nested.
    function _erc1271IsValidSignature(bytes32 hash, bytes calldata signature) internal view override returns (bool) {
        return !_frozen && _erc1271IsValidSignatureViaNestedEIP712(hash, signature);
    }

    function _erc1271IsValidSignatureNowCalldata(bytes32 digest, bytes calldata signature)
        internal
        view
        override
        returns (bool)
    {
        return KeySignature.isValid(_erc1271Signer(), digest, signature);
    }

    function _erc1271Signer() internal view override returns (address) {
        return owner();
    }
}
