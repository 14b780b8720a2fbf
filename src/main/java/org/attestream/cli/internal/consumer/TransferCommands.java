package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.attestream.api.TransferOffer;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Hashes;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.PartyClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "transfer",
    description = "Pass a derivative on: its creator offers, the recipient accepts.",
    subcommands = {
      TransferCommands.Propose.class,
      TransferCommands.Accept.class,
      TransferCommands.ListAll.class
    })
public final class TransferCommands {
  @Command(
      name = "offer",
      description = "Sign an offer of your derivative, and print the offer's id.",
      footer =
          "%nExample:%n  attestream transfer offer 13 --to 0x5aAe... --price 100 --key alice.key")
  static final class Propose extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "ID", description = "The derivative's record.")
    private RecordId derivative;

    @Option(names = "--to", required = true, paramLabel = "ADDRESS", description = "The recipient.")
    private Address recipient;

    @Option(names = "--price", paramLabel = "AMOUNT", description = "The sale price.")
    private @Nullable String price;

    @Option(
        names = "--currency",
        paramLabel = "CODE",
        description = "Default: that of the terms behind the derivative's deliveries.")
    private @Nullable String currency;

    @Override
    protected int run(Terminal terminal) throws IOException {
      if (price == null && currency != null) {
        throw Failure.usage("--currency needs a --price");
      }
      PartyClient party = access.party();
      Money money = price == null ? null : new Money(price, currency(party));
      TransferOffer offer = party.offerTransfer(derivative, recipient, money);
      if (terminal.wantsJson()) {
        Results.json(terminal, offer);
      } else {
        terminal.line("Offered " + Wording.transfer(offer.transfer()) + ".");
        terminal.line("The recipient completes it with: attestream transfer accept " + offer.id());
      }
      return Exit.DONE;
    }

    private String currency(PartyClient party) {
      if (currency != null) {
        return currency.toUpperCase(Locale.ROOT);
      }
      Set<String> behind = party.currenciesBehind(derivative);
      if (behind.size() > 1) {
        throw Failure.usage(
            "derivative %s was built from deliveries priced in %s; choose with --currency"
                .formatted(derivative, String.join(" and ", behind)));
      }
      return behind.stream().findFirst().orElse(Money.NO_CURRENCY);
    }
  }

  @Command(
      name = "accept",
      description = "Countersign an offer made to you. 'transfer list' shows its terms.")
  static final class Accept extends Subcommand {
    @Mixin private Access access;

    @Parameters(paramLabel = "OFFER", description = "The offer's id.")
    private String offer;

    @Override
    protected int run(Terminal terminal) throws IOException {
      Hash id = Hashes.parse(offer);
      return Results.appended(terminal, access.party().acceptTransfer(id));
    }
  }

  @Command(name = "list", description = "List the offers made by you or to you.")
  static final class ListAll extends Subcommand {
    @Mixin private Access access;

    @Option(names = "--waiting", description = "Only the offers to you that you have not accepted.")
    private boolean waiting;

    @Override
    protected int run(Terminal terminal) throws IOException {
      PartyClient party = access.party();
      return Results.list(
          terminal,
          waiting ? party.transfersToAccept() : party.transfers(),
          "OFFER RECORD TERMS",
          offer ->
              List.of(
                  offer.id(),
                  Wording.orDash(offer.distribution()),
                  Wording.transfer(offer.transfer())));
    }
  }
}
