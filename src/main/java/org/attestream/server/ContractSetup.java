package org.attestream.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.attestream.anchor.Deployment;
import org.attestream.record.Address;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;

/** Deploys the contract for a data folder's log. It needs no database. */
public final class ContractSetup {
  private ContractSetup() {}

  /** {@code onAccount} hears who pays, before the chain is asked anything. */
  public static Deployment.Result run(ServerSettings settings, Consumer<Address> onAccount)
      throws IOException {
    try (DataFolder folder = new DataFolder(settings.data, settings.secrets)) {
      if (folder.hasPublished()) {
        folder.keysAreInUse();
      }
      SigningKey account = new SigningKey(folder.secret("anchor.key"));
      onAccount.accept(account.address());
      return Deployment.ensure(
          requireNonNull(settings.rpc),
          account,
          settings.anchoring,
          settings.chainId,
          folder.trust().map(Trust::anchors).orElse(List.of()));
    }
  }
}
