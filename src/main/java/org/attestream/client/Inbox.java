package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;

/** The folder where a consumer keeps its deliveries. */
final class Inbox {
  private final Path folder;

  Inbox(Path folder) {
    this.folder = folder;
  }

  static Consent signed(Receipt delivery) {
    return ((Delivery) delivery.entry().body()).statement();
  }

  /**
   * Saves the receipt, then opens the payload, which gets its name once it is whole and checked.
   */
  Fetched open(Receipt receipt, Path sealed, String offeredName) throws IOException {
    Path receiptFile = saveReceipt(receipt);
    SealedCopy copy = new SealedCopy(sealed);
    Optional<String> fault = copy.open((Delivery) receipt.entry().body());
    if (fault.isPresent()) {
      throw new Untrustworthy(
          "the key of delivery %s %s; keep %s and %s, which prove it"
              .formatted(receipt.id(), fault.get(), sealed, receiptFile));
    }
    Path file = keep(copy.plain(), receipt, SafeName.of(offeredName));
    copy.delete();
    return new Fetched(receipt, file, receiptFile);
  }

  /** If other content has the name, the delivery's id gets a number. */
  private Path keep(Path payload, Receipt receipt, String name) throws IOException {
    Hash hash = signed(receipt).payloadHash();
    for (int n = 1; ; n++) {
      Path file = folder.resolve(receipt.id() + (n == 1 ? "" : "." + n) + "-" + name);
      boolean named = tryName(payload, file);
      if (named || holds(file, hash)) {
        DurableFile.flushFolder(folder);
        if (named && Trees.isFolder(file)) {
          new SavedFolders(folder).noteChecked(file, hash);
        }
        return file;
      }
    }
  }

  /** A hard link claims a name atomically. Where there is none, as for a folder, a move must do. */
  private static boolean tryName(Path payload, Path name) throws IOException {
    try {
      try {
        Files.createLink(name, payload);
      } catch (IOException | UnsupportedOperationException e) {
        Files.move(payload, name);
      }
      return true;
    } catch (IOException e) {
      if (Files.exists(name, NOFOLLOW_LINKS)) {
        return false;
      }
      throw e;
    }
  }

  private boolean holds(Path saved, Hash hash) throws IOException {
    return Trees.isFolder(saved)
        ? new SavedFolders(folder).has(saved, hash)
        : Files.isRegularFile(saved) && SmallFile.sha256(saved).equals(hash);
  }

  Path saveReceipt(Receipt receipt) throws IOException {
    try (DurableFile saved = DurableFile.in(folder)) {
      saved.write((receipt + "\n").getBytes(UTF_8));
      return saved.keep(receipt.id().toString(), ".receipt.json");
    }
  }

  /** A licence's file, which is downloaded unless it is here and unchanged. */
  Path saveLicence(Licence licence, Function<Licence, byte[]> download) throws IOException {
    String stem = "licence-" + HexFormat.of().formatHex(licence.hash().bytes(), 0, 8);
    for (Path file : files(Pattern.compile(stem + "(\\..+)?"))) {
      if (SmallFile.sha256(file).equals(licence.hash())) {
        return file;
      }
    }
    byte[] content = download.apply(licence);
    try (DurableFile saved = DurableFile.in(folder)) {
      saved.write(content);
      return saved.keep(stem, new String(content, UTF_8).startsWith("%PDF-") ? ".pdf" : "");
    }
  }

  /** A delivery that was saved here before, if its receipt is here and its file is unchanged. */
  Optional<Fetched> find(Receipt receipt) throws IOException {
    String stem = receipt.id() + "(\\.[0-9]+)?";
    for (Path file : entries(Pattern.compile(stem + "-.+"))) {
      if (receipt.entry().body() instanceof Delivery
          && holds(file, signed(receipt).payloadHash())) {
        for (Path saved : files(Pattern.compile(stem + "\\.receipt\\.json"))) {
          if (isOfSameEntry(saved, receipt)) {
            return Optional.of(new Fetched(receipt, file, saved));
          }
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isOfSameEntry(Path file, Receipt receipt) throws IOException {
    try {
      return Receipt.parse(SmallFile.bytes(file))
          .entry()
          .toString()
          .equals(receipt.entry().toString());
    } catch (Malformed e) {
      return false;
    }
  }

  List<Path> files(Pattern name) throws IOException {
    return entries(name).stream().filter(Files::isRegularFile).toList();
  }

  private List<Path> entries(Pattern name) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> name.matcher(String.valueOf(file.getFileName())).matches())
          .sorted()
          .toList();
    }
  }
}
