// SPDX-License-Identifier: MIT
pragma solidity 0.8.29;

enum Kind {
    // The owner's
    Pay,
    HandOver,
    HandOverThenPay,
    SetRecoverer,
    RemoveRecoverer,
    // The owner's, and allowed while frozen
    Cancel,
    CancelAndRevokeStarter,
    CancelAndRevokeSubject,
    CancelThenPay,
    // A recoverer's
    Start,
    Withdraw,
    Finish
}

/// @notice Something that `actor` tries, with the key `subject` as its argument. A payment is one wei.
struct Action {
    Kind kind;
    address actor;
    address subject;
    uint32 delay;
    uint96 allowance;
}

/// @notice The rules of the account, written as plainly as possible. Unlike the account, it is told who acts.
contract Model {
    struct Terms {
        bool listed;
        uint32 delay;
        uint256 allowance;
    }

    address private immutable ACCOUNT;
    address public owner;
    uint256 public ownerChanges;
    uint256 public paid;
    mapping(address key => Terms) public terms;

    address public starter;
    address public named;
    uint256 public readyAt;
    uint256 private _runningDelay;

    constructor(address account, address firstOwner) {
        (ACCOUNT, owner) = (account, firstOwner);
    }

    function frozen() public view returns (bool) {
        return starter != address(0);
    }

    /// @notice Whether an operation for `action` may enter a bundle. If so, a recoverer is debited `prefund`.
    /// @param earliestFinish The first time at which the EntryPoint takes a finish.
    function admit(Action calldata action, address signer, uint256 prefund, uint256 earliestFinish)
        external
        returns (bool)
    {
        if (action.kind < Kind.Start) return signer == owner && (!frozen() || action.kind >= Kind.Cancel);

        Terms storage own = terms[action.actor];
        if (signer != action.actor || !own.listed || prefund > own.allowance) return false;
        if (action.kind == Kind.Finish && !_hasCome(earliestFinish)) return false;
        own.allowance -= prefund;
        return true;
    }

    /// @notice Carries out `action` and returns true, or changes nothing.
    function perform(Action calldata action) external returns (bool) {
        if (action.kind == Kind.Start) return _start(action.actor, action.subject);
        if (action.kind == Kind.Withdraw) return action.actor == starter && _end();
        if (action.kind == Kind.Finish) return _finish(action.subject);
        if (action.actor != owner) return false;
        if (action.kind >= Kind.Cancel) return _cancel(action);
        return !frozen() && _govern(action);
    }

    function _govern(Action calldata action) private returns (bool) {
        if (action.kind == Kind.Pay) {
            ++paid;
        } else if (action.kind == Kind.HandOver && _isOtherKey(action.subject)) {
            _changeOwner(action.subject);
        } else if (action.kind == Kind.SetRecoverer && _isOtherKey(action.subject)) {
            terms[action.subject] = Terms({listed: true, delay: action.delay, allowance: action.allowance});
        } else if (action.kind == Kind.RemoveRecoverer && terms[action.subject].listed) {
            delete terms[action.subject];
        } else {
            return false;
        }
        return true;
    }

    function _cancel(Action calldata action) private returns (bool) {
        if (action.kind == Kind.CancelAndRevokeSubject) delete terms[action.subject];
        else if (!frozen()) return false;

        if (action.kind == Kind.CancelAndRevokeStarter) delete terms[starter];
        if (action.kind == Kind.CancelThenPay) ++paid;
        return _end();
    }

    function _start(address key, address newOwner) private returns (bool) {
        Terms memory own = terms[key];
        if (!own.listed || !_isOtherKey(newOwner)) return false;
        if (frozen() && own.delay >= _runningDelay) return false;
        (starter, named, readyAt, _runningDelay) = (key, newOwner, block.timestamp + own.delay, own.delay);
        return true;
    }

    function _finish(address expected) private returns (bool) {
        if (!frozen() || !_hasCome(readyAt) || expected != named) return false;
        _changeOwner(named);
        return _end();
    }

    function _end() private returns (bool) {
        (starter, named, readyAt) = (address(0), address(0), 0);
        return true;
    }

    function _changeOwner(address newOwner) private {
        owner = newOwner;
        ++ownerChanges;
        delete terms[newOwner];
    }

    function _hasCome(uint256 time) private view returns (bool) {
        // The tests set the clock; no validator does.
        // forge-lint: disable-next-line(block-timestamp)
        return block.timestamp >= time;
    }

    function _isOtherKey(address key) private view returns (bool) {
        return key != address(0) && key != ACCOUNT && key != owner;
    }
}
