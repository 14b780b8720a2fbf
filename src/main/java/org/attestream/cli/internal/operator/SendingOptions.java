package org.attestream.cli.internal.operator;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import org.attestream.anchor.AnchorSettings;
import org.attestream.internal.terminal.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which chain may be paid, and how much. */
final class SendingOptions {
  private static final int GWEI_DIGITS = 9;

  @Option(
      names = "--chain-id",
      paramLabel = "N",
      description = "Send nothing unless the endpoint serves this chain.")
  private @Nullable Long chainId;

  @Option(
      names = "--fee-cap",
      paramLabel = "GWEI",
      description = "The most to offer for a unit of gas, such as 0.5. Default: ${DEFAULT-VALUE}.")
  private String feeCap =
      new BigDecimal(AnchorSettings.DEFAULT.feeCap(), GWEI_DIGITS)
          .stripTrailingZeros()
          .toPlainString();

  @Option(
      names = "--replace-after",
      paramLabel = "DURATION",
      description =
          "When a transaction that is not mined gets a higher fee. Default: ${DEFAULT-VALUE}.")
  private Duration replaceAfter = AnchorSettings.DEFAULT.replaceAfter();

  @Nullable Long chainId() {
    if (chainId != null && chainId <= 0) {
      throw Failure.usage("--chain-id must be a positive number");
    }
    return chainId;
  }

  AnchorSettings settings(int confirmations) {
    if (replaceAfter.isZero()) {
      throw Failure.usage("--replace-after must be longer than zero");
    }
    AnchorSettings usual = AnchorSettings.DEFAULT;
    return new AnchorSettings(
        wei(feeCap.strip()), replaceAfter, usual.waitLimit(), usual.recheckEvery(), confirmations);
  }

  private static BigInteger wei(String gwei) {
    if (!gwei.matches("[0-9]{1,12}(\\.[0-9]{1,9})?") || new BigDecimal(gwei).signum() == 0) {
      throw Failure.usage(
          "--fee-cap is a positive number of gwei, such as 50 or 0.25, with at most nine decimals");
    }
    return new BigDecimal(gwei).movePointRight(GWEI_DIGITS).toBigIntegerExact();
  }
}
