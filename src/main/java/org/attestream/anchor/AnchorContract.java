package org.attestream.anchor;

import java.net.URI;
import java.util.List;
import org.attestream.record.AnchorTarget;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Uint64;

/** The transactions that deploy and call {@code contracts/Anchor.sol}. */
public final class AnchorContract {
  private AnchorContract() {}

  /** Deploys a new contract, waits until it is mined, and returns the account's target on it. */
  public static AnchorTarget deploy(URI rpc, SigningKey account) {
    return deploy(rpc, account, AnchorSettings.DEFAULT);
  }

  public static AnchorTarget deploy(URI rpc, SigningKey account, AnchorSettings settings) {
    return Deployment.another(rpc, account, settings);
  }

  static Wallet.Call anchor(AnchorTarget target, TreeHead head) {
    return new Wallet.Call(
        target.contract().toString(),
        FunctionEncoder.encode(
            new org.web3j.abi.datatypes.Function(
                "anchor",
                List.of(new Uint64(head.size()), new Bytes32(head.root().bytes())),
                List.of())));
  }
}
