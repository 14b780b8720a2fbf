package org.attestream.anchor;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.JsonRpc;
import org.attestream.chain.ReleasedContract;
import org.attestream.chain.RpcRefusal;
import org.attestream.chain.WrongContract;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.SigningKey;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.ContractUtils;

/**
 * Puts the contract on a chain once. It keeps no state: a contract's address follows from its
 * account and nonce, so the chain itself shows what an interrupted attempt achieved, and attempts
 * that overlap compete for one nonce.
 */
public final class Deployment {
  /** {@code isNew} is false if an earlier attempt had deployed the contract. */
  public record Result(AnchorTarget target, boolean isNew) {}

  /** How many of the account's newest transactions are searched for an earlier deployment. */
  private static final int SEARCHED_NONCES = 32;

  private static final String THOUSAND_ETHER = "0x" + BigInteger.TEN.pow(21).toString(16);
  static final Wallet.Call CREATE = new Wallet.Call("", ReleasedContract.CREATION_CODE);

  private final JsonRpc rpc;
  private final ChainReader chain;
  private final Address account;
  private final long chainId;
  private final Wallet wallet;
  private final AnchorSettings settings;

  private Deployment(URI endpoint, SigningKey key, AnchorSettings settings) {
    this.rpc = new JsonRpc(endpoint);
    this.chain = new ChainReader(rpc);
    this.account = key.address();
    this.chainId = chain.chainId();
    this.wallet = new Wallet(rpc, key, chainId, settings.feeCap(), Clock.systemUTC());
    this.settings = settings;
  }

  /**
   * The account's newest target among {@code known} on this chain, else a contract that it deployed
   * and never anchored on, else a new one.
   */
  public static Result ensure(
      URI rpc,
      SigningKey account,
      AnchorSettings settings,
      @Nullable Long expectedChain,
      List<AnchorTarget> known) {
    try {
      Deployment deployment = new Deployment(rpc, account, settings);
      requireChain(deployment.chainId, expectedChain);
      return deployment.ensure(known);
    } catch (ChainUnavailable | WrongContract e) {
      throw new AnchorFailed(e);
    }
  }

  static AnchorTarget another(URI rpc, SigningKey account, AnchorSettings settings) {
    try {
      Deployment deployment = new Deployment(rpc, account, settings);
      return deployment.deploy(deployment.wallet.nextNonce());
    } catch (ChainUnavailable | WrongContract e) {
      throw new AnchorFailed(e);
    }
  }

  static void requireChain(long found, @Nullable Long expected) {
    if (expected != null && expected != found) {
      throw new AnchorFailed(
          "the RPC endpoint serves chain %s, not chain %s; correct --rpc or --chain-id"
              .formatted(found, expected));
    }
  }

  static Optional<AnchorTarget> newest(List<AnchorTarget> targets, long chainId, Address account) {
    return targets.stream()
        .filter(target -> target.chainId() == chainId && target.account().equals(account))
        .reduce((older, newer) -> newer);
  }

  static Address contractOf(Address account, long nonce) {
    return Address.parse(
        ContractUtils.generateContractAddress(account.toString(), BigInteger.valueOf(nonce)));
  }

  private Result ensure(List<AnchorTarget> known) {
    Optional<AnchorTarget> named = newest(known, chainId, account);
    if (named.isPresent()) {
      chain.check(named.get());
      return new Result(named.get(), false);
    }
    // Read first: whatever is mined during the search then takes this very nonce.
    long next = wallet.nextNonce();
    for (long nonce = next - 1; nonce >= Math.max(0, next - SEARCHED_NONCES); nonce--) {
      AnchorTarget target = target(nonce);
      // One that holds this account's anchors is another log's.
      if (isDeployed(target) && chain.latest(target).isEmpty()) {
        return new Result(target, false);
      }
    }
    fundIfLocal();
    return new Result(deploy(next), true);
  }

  private void fundIfLocal() {
    if (WellKnownAccounts.isLocal(chainId) && wallet.balance().signum() == 0) {
      try {
        rpc.call("anvil_setBalance", account.toString(), THOUSAND_ETHER);
      } catch (RpcRefusal e) {
        // Not anvil. Signing will ask for funds.
      }
    }
  }

  private AnchorTarget deploy(long nonce) {
    AnchorTarget target = target(nonce);
    AtomicReference<SignedTransaction> sent = new AtomicReference<>(wallet.sign(CREATE, nonce));
    wallet.send(requireNonNull(sent.get()));
    return Backoff.await(
            settings.waitLimit(),
            () -> {
              if (isDeployed(target)) {
                return Optional.of(target);
              }
              SignedTransaction last = requireNonNull(sent.get());
              SignedTransaction best =
                  wallet.replacement(CREATE, last, settings.replaceAfter()).orElse(last);
              sent.set(best);
              wallet.send(best);
              return Optional.empty();
            })
        .orElseThrow(
            () ->
                new AnchorFailed(
                    "the contract at %s is not mined after %s s; try again, which deploys no second one"
                        .formatted(target.contract(), settings.waitLimit().toSeconds())));
  }

  private AnchorTarget target(long nonce) {
    return new AnchorTarget(chainId, contractOf(account, nonce), account);
  }

  /** An endpoint's failure is thrown: taken for "no contract", it would cost a deployment. */
  private boolean isDeployed(AnchorTarget target) {
    if (rpc.call("eth_getCode", target.contract().toString(), "latest").asText().equals("0x")) {
      return false;
    }
    try {
      chain.check(target);
      return true;
    } catch (WrongContract e) {
      return false;
    }
  }
}
