package org.attestream.anchor;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.JsonRpc;
import org.attestream.chain.RpcRefusal;
import org.attestream.record.Address;
import org.attestream.record.Hex;
import org.attestream.record.SigningKey;
import org.web3j.crypto.Credentials;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionEncoder;
import org.web3j.exceptions.MessageDecodingException;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.protocol.core.methods.response.EthEstimateGas;
import org.web3j.protocol.core.methods.response.EthGasPrice;
import org.web3j.protocol.core.methods.response.EthGetBalance;
import org.web3j.protocol.core.methods.response.EthGetTransactionCount;
import org.web3j.protocol.core.methods.response.EthMaxPriorityFeePerGas;
import org.web3j.utils.Convert;
import org.web3j.utils.Numeric;

/** Prices, signs and sends one account's transactions on one chain. */
final class Wallet {
  /** What a transaction does. An empty {@code to} deploys {@code data}. */
  record Call(String to, String data) {}

  /** The least that the newest block would take, and what should be offered to be safe. */
  private record Market(BigInteger floor, Fee offer) {}

  private static final DefaultBlockParameterName LATEST = DefaultBlockParameterName.LATEST;

  /** web3j wants one for subscriptions. We make none, so it never starts a thread. */
  private static final ScheduledExecutorService UNUSED = Executors.newScheduledThreadPool(0);

  private final Web3j web3j;
  private final Credentials credentials;
  private final Address address;
  private final long chainId;
  private final BigInteger feeCap;
  private final Clock clock;

  Wallet(JsonRpc rpc, SigningKey account, long chainId, BigInteger feeCap, Clock clock) {
    WellKnownAccounts.refuse(account.address(), chainId);
    this.web3j = Web3j.build(new RpcService(rpc), Long.MAX_VALUE, UNUSED);
    this.credentials = Credentials.create(account.exportHex());
    this.address = account.address();
    this.chainId = chainId;
    this.feeCap = feeCap;
    this.clock = clock;
  }

  /** The nonce after the account's last mined transaction. */
  long nextNonce() {
    return ask(
            web3j.ethGetTransactionCount(address.toString(), LATEST),
            EthGetTransactionCount::getTransactionCount)
        .longValue();
  }

  BigInteger balance() {
    return ask(web3j.ethGetBalance(address.toString(), LATEST), EthGetBalance::getBalance);
  }

  SignedTransaction sign(Call call, long nonce) {
    Market market = market();
    requireUnderCap(market);
    Transaction trial =
        Transaction.createEthCallTransaction(
            address.toString(), call.to().isEmpty() ? null : call.to(), call.data());
    long gas = ask(web3j.ethEstimateGas(trial), EthEstimateGas::getAmountUsed).longValue();
    return sign(call, nonce, gas + gas / 4, market.offer());
  }

  /**
   * A better-paying twin of a transaction that is overdue or that the market has left behind. Empty
   * if it needs none, or the cap allows none.
   */
  Optional<SignedTransaction> replacement(Call call, SignedTransaction old, Duration patience) {
    Market market = market();
    requireUnderCap(market);
    boolean stuck =
        old.fee().max().compareTo(market.floor()) < 0
            || !clock.instant().isBefore(old.signedAt().plus(patience));
    Fee fee = old.fee().raised().atLeast(market.offer());
    return stuck && fee.max().compareTo(feeCap) <= 0
        ? Optional.of(sign(call, old.nonce(), old.gasLimit(), fee))
        : Optional.empty();
  }

  void send(SignedTransaction transaction) {
    try {
      ask(web3j.ethSendRawTransaction(transaction.hex()), Response::getResult);
    } catch (RpcRefusal e) {
      // The node has this transaction or another on its nonce. Receipts will tell which is mined.
      if (!e.says(
          "already ?(known|imported|exists)|^known transaction|nonce too low|replacement")) {
        throw e;
      }
    }
  }

  private SignedTransaction sign(Call call, long nonce, long gasLimit, Fee fee) {
    BigInteger gas = BigInteger.valueOf(gasLimit);
    BigInteger cost = gas.multiply(fee.max());
    BigInteger balance = balance();
    if (balance.compareTo(cost) < 0) {
      throw new AnchorFailed(
          "the anchoring account %s has %s wei on chain %s and needs %s; send it funds"
              .formatted(address, balance, chainId, cost));
    }
    BigInteger n = BigInteger.valueOf(nonce);
    BigInteger value = BigInteger.ZERO;
    byte[] signed =
        fee.tip() == null
            ? TransactionEncoder.signMessage(
                RawTransaction.createTransaction(n, fee.max(), gas, call.to(), value, call.data()),
                chainId,
                credentials)
            : TransactionEncoder.signMessage(
                RawTransaction.createTransaction(
                    chainId, n, gas, call.to(), value, call.data(), fee.tip(), fee.max()),
                credentials);
    return new SignedTransaction(nonce, gasLimit, fee, Hex.format(signed), clock.instant());
  }

  private Market market() {
    Optional<BigInteger> baseFee = ask(web3j.ethGetBlockByNumber(LATEST, false), Wallet::baseFee);
    if (baseFee.isEmpty()) {
      BigInteger price = gasPrice();
      return new Market(price, new Fee(price.min(feeCap), null));
    }
    BigInteger base = baseFee.get();
    BigInteger tip;
    try {
      tip = ask(web3j.ethMaxPriorityFeePerGas(), EthMaxPriorityFeePerGas::getMaxPriorityFeePerGas);
    } catch (RpcRefusal e) {
      tip = gasPrice().subtract(base).max(BigInteger.ONE);
    }
    // Twice the base fee outlasts five full blocks, and only the real base fee is paid.
    BigInteger max = base.shiftLeft(1).add(tip).min(feeCap);
    return new Market(base, new Fee(max, tip.min(max)));
  }

  private static Optional<BigInteger> baseFee(EthBlock answer) {
    return Optional.ofNullable(answer.getBlock().getBaseFeePerGasRaw())
        .map(Numeric::decodeQuantity);
  }

  private BigInteger gasPrice() {
    return ask(web3j.ethGasPrice(), EthGasPrice::getGasPrice);
  }

  private void requireUnderCap(Market market) {
    if (market.floor().compareTo(feeCap) > 0) {
      throw new AnchorFailed(
          "gas costs %s gwei, above the cap of %s; wait for it to fall, or raise the cap"
              .formatted(gwei(market.floor()), gwei(feeCap)));
    }
  }

  private static String gwei(BigInteger wei) {
    return Convert.fromWei(new BigDecimal(wei), Convert.Unit.GWEI).toPlainString();
  }

  static <R extends Response<?>, T> T ask(Request<?, R> request, Function<R, T> value) {
    try {
      R answer = request.send();
      if (answer.getResult() == null) {
        throw unreadable(request);
      }
      return value.apply(answer);
    } catch (IOException | MessageDecodingException e) {
      throw unreadable(request);
    }
  }

  private static ChainUnavailable unreadable(Request<?, ?> request) {
    return new ChainUnavailable(
        "the RPC endpoint's answer to " + request.getMethod() + " makes no sense");
  }
}
