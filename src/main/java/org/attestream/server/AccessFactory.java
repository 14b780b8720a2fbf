package org.attestream.server;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import java.time.Clock;
import org.attestream.access.AccessSettings;
import org.attestream.access.RateLimit;
import org.attestream.access.Sessions;
import org.attestream.access.SignIn;
import org.attestream.ledger.Ledger;
import org.jdbi.v3.core.Jdbi;

/** Wallet sign-in. */
@Factory
@Requires(bean = Ledger.class)
final class AccessFactory {
  @Context
  RateLimit signInRate(AccessSettings settings, Clock clock) {
    return new RateLimit(settings.signInsPerMinute(), clock);
  }

  @Context
  SignIn signIn(Jdbi jdbi, Ledger ledger, Secrets secrets, AccessSettings settings, Clock clock) {
    return new SignIn(
        new Sessions(jdbi, settings.sessionsPerParty(), clock),
        ledger.logKey().origin(),
        secrets.signIn(),
        clock);
  }
}
