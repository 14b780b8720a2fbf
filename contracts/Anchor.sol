// SPDX-License-Identifier: UNLICENSED
pragma solidity 0.8.37;

/// Records the tree heads of append-only logs, one log for each sending account.
/// It has no owner, holds no money and cannot be changed.
contract Anchor {
    struct Head {
        bytes32 root;
        uint64 size;
        uint64 blockNumber;
    }

    /// All zeros until the account's first anchor.
    mapping(address account => Head) public latest;

    /// Each event names the one before (zeros for the first), so a reader walks the history
    /// one block at a time and notices an event that its node left out.
    event Anchored(
        address indexed account,
        uint64 size,
        bytes32 root,
        uint64 previousSize,
        uint64 previousBlock
    );

    /// The size must grow, and stay below 2^53 so that every reader can hold it.
    error BadSize();

    function anchor(uint64 size, bytes32 root) external {
        Head storage head = latest[msg.sender];
        uint64 previousSize = head.size;
        uint64 previousBlock = head.blockNumber;
        if (size <= previousSize || size >= 2 ** 53) revert BadSize();
        head.size = size;
        head.blockNumber = uint64(block.number);
        head.root = root;
        emit Anchored(msg.sender, size, root, previousSize, previousBlock);
    }
}
