package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.payload.Backend;
import org.attestream.payload.FolderBackend;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;

class SweepIT {
  @Test
  void abandonedOffersGoAndDeliveredOrRenewedOnesStay() throws IOException {
    TestServer first = TestServer.start();
    TestFeed feed = TestFeed.on(first);
    feed.publish();
    Party gone = feed.subscriber(Early.ALLOW);
    Party served = feed.subscriber(Early.ALLOW);
    Party late = feed.subscriber(Early.ALLOW);
    Consent abandoned = gone.consentTo(feed.name());
    Consent slow = late.consentTo(feed.name());
    RecordId delivery = served.fetch(feed.name());
    RecordId derivative = served.report(null, delivery);
    served.transfer(derivative, late);
    served.send(served.newTransfer(derivative, gone)).ok();
    Jdbi jdbi = Jdbi.create(first.database().serverUrl());
    jdbi.useHandle(
        sql -> {
          sql.execute("UPDATE offers SET created = created - ?", Duration.ofDays(8).toMillis());
          sql.execute("UPDATE transfers SET created = created - ?", Duration.ofDays(31).toMillis());
        });
    // A consent finds its offer in the same way, just before it appends.
    late.http().get("/v1/offers/" + slow.sealedHash() + "/file").ok();
    first.close();

    Backend files = new FolderBackend(first.data().resolve("payloads"));
    Path sealed = files.local(abandoned.sealedHash());
    assertThat(sealed).exists();
    try (Server server =
        Server.start(TestServer.settings(first.data(), first.database()), first.clock())) {
      Eventually.holds(() -> !Files.exists(sealed));
      Party returned = Party.signIn(server.uri(), server.trust(), gone.key());
      returned.send(abandoned).refused(Code.UNKNOWN_OFFER);
      returned.fetch(feed.name());
      assertThat(returned.http().get("/v1/transfers").column("id")).isEmpty();
      Party owner = Party.signIn(server.uri(), server.trust(), served.key());
      owner.http().get("/v1/records/" + delivery + "/file").ok();
      assertThat(owner.http().get("/v1/transfers").column("id")).hasSize(1);
      Party.signIn(server.uri(), server.trust(), late.key()).send(slow).ok();
      assertThat(files.local(slow.sealedHash())).exists();
    }
  }
}
