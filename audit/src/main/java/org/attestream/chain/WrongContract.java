package org.attestream.chain;

import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;

/** A target's address holds code other than the released contract, so its events prove nothing. */
public final class WrongContract extends RuntimeException {
  private static final long serialVersionUID = 1;

  WrongContract(AnchorTarget target, Hash found) {
    super(
        "%s on chain %s is not the Anchor contract: expected code hash %s, found %s"
            .formatted(target.contract(), target.chainId(), ReleasedContract.CODE_HASH, found));
  }
}
