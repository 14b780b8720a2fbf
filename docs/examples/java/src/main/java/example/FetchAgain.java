package example;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.attestream.api.Usage;
import org.attestream.audit.SmallFile;
import org.attestream.client.AttestreamClient;
import org.attestream.client.Fetched;
import org.attestream.client.KeyFile;
import org.attestream.client.PartyClient;

/** Saves all of Alice's deliveries again. Run it in the guides' folder, with the server's URL. */
public final class FetchAgain {
  private FetchAgain() {}

  public static void main(String[] args) throws IOException {
    PartyClient alice =
        AttestreamClient.connect(URI.create(args[0]), SmallFile.trust(Path.of("data/trust.json")))
            .party(KeyFile.read(Path.of("alice.key"), () -> ""));
    for (Usage usage : alice.usage(null, null)) {
      Fetched saved = alice.fetchAgain(usage.feed(), usage.delivery(), Path.of("from-java"));
      System.out.println("Saved " + saved.file().getFileName() + ", which is " + usage.status());
    }
  }
}
