package org.attestream.anchor;

import java.math.BigInteger;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.JsonRpc;
import org.attestream.chain.ReleasedContract;
import org.attestream.chain.WrongContract;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Uint64;
import org.web3j.crypto.ContractUtils;

/** The transactions that deploy and call {@code contracts/Anchor.sol}. */
public final class AnchorContract {
  private AnchorContract() {}

  /** Deploys the contract, waits until it is mined, and returns the account's target on it. */
  public static AnchorTarget deploy(URI rpc, SigningKey account) {
    return deploy(rpc, account, AnchorSettings.DEFAULT);
  }

  public static AnchorTarget deploy(URI rpc, SigningKey account, AnchorSettings settings) {
    try {
      JsonRpc endpoint = new JsonRpc(rpc);
      ChainReader chain = new ChainReader(endpoint);
      long chainId = chain.chainId();
      Wallet wallet = new Wallet(endpoint, account, chainId, settings.feeCap(), Clock.systemUTC());
      long nonce = wallet.nextNonce();
      Address contract =
          Address.parse(
              ContractUtils.generateContractAddress(
                  account.address().toString(), BigInteger.valueOf(nonce)));
      SignedTransaction transaction =
          wallet.sign(new Wallet.Call("", ReleasedContract.CREATION_CODE), nonce);
      wallet.send(transaction);
      AnchorTarget target = new AnchorTarget(chainId, contract, account.address());
      return Patience.await(settings.waitLimit(), () -> deployed(chain, target))
          .orElseThrow(
              () ->
                  new AnchorFailed(
                      "transaction %s has not deployed the contract at %s after %s s; look it up before you try again"
                          .formatted(
                              transaction.hash(), contract, settings.waitLimit().toSeconds())));
    } catch (ChainUnavailable | WrongContract e) {
      throw new AnchorFailed(e);
    }
  }

  private static Optional<AnchorTarget> deployed(ChainReader chain, AnchorTarget target) {
    try {
      chain.check(target);
      return Optional.of(target);
    } catch (ChainUnavailable e) {
      return Optional.empty();
    }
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
