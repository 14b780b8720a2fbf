package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;

/** The receipts in a consumer's folder, each replaced by its anchored form once there is one. */
public final class SavedReceipts {
  private static final Pattern NAME = Pattern.compile("[0-9]+(\\.[0-9]+)?\\.receipt\\.json");

  private final PartyClient party;
  private final Path folder;
  private final Set<Path> settled = new HashSet<>();

  public SavedReceipts(PartyClient party, Path folder) {
    this.party = party;
    this.folder = folder;
  }

  /** Returns the files that it replaced. Those of other logs and parties stay as they are. */
  public List<Path> update() throws IOException {
    List<Path> replaced = new ArrayList<>();
    for (Map.Entry<Path, Receipt> saved : unanchored()) {
      Path file = saved.getKey();
      Receipt fresh;
      try {
        fresh = party.receipt(saved.getValue().id());
      } catch (Refused e) {
        if (!e.is(Code.NOT_OWNER)) {
          throw e;
        }
        settled.add(file);
        continue;
      }
      Untrustworthy.unless(
          fresh.entry().toString().equals(saved.getValue().entry().toString()),
          "the server now shows another record %s than the one in %s; keep that file, which proves it"
              .formatted(fresh.id(), file));
      if (fresh.anchor() == null) {
        // An anchor covers all that came before it, so the later ones have none either.
        break;
      }
      DurableFile.replace(file, (fresh + "\n").getBytes(UTF_8));
      settled.add(file);
      replaced.add(file);
    }
    return replaced;
  }

  private List<Map.Entry<Path, Receipt>> unanchored() throws IOException {
    List<Map.Entry<Path, Receipt>> found = new ArrayList<>();
    for (Path file : new Inbox(folder).files(NAME)) {
      if (!settled.contains(file)) {
        unanchored(file)
            .ifPresentOrElse(
                receipt -> found.add(Map.entry(file, receipt)), () -> settled.add(file));
      }
    }
    found.sort(Comparator.comparing(saved -> saved.getValue().id()));
    return found;
  }

  private Optional<Receipt> unanchored(Path file) throws IOException {
    try {
      Receipt receipt = Receipt.parse(SmallFile.bytes(file));
      return receipt.anchor() == null
          ? Optional.of(party.client.verified(receipt))
          : Optional.empty();
    } catch (Malformed | Untrustworthy notOfThisLog) {
      return Optional.empty();
    }
  }
}
