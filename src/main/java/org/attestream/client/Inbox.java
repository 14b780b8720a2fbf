package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Cipher;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.rules.Code;

/** The folder where a consumer keeps its deliveries. */
final class Inbox {
  private final Path folder;

  Inbox(Path folder) {
    this.folder = folder;
  }

  /** Downloads what is missing of a sealed file, and keeps it only if it has the promised hash. */
  Path saveSealed(Hash sealedHash, Consumer<FileChannel> download) throws IOException {
    Optional<PartialFile> claimed = PartialFile.claim(folder, sealedHash);
    if (claimed.isEmpty()) {
      return saveApart(sealedHash, download);
    }
    try (PartialFile partial = claimed.get()) {
      try {
        if (partial.channel().size() == 0 || !completes(partial, sealedHash, download)) {
          download.accept(partial.channel().truncate(0));
          Untrustworthy.unlessEqual("the sealed file's SHA-256", sealedHash, partial.sha256());
        }
      } catch (Untrustworthy | Refused e) {
        if (!(e instanceof Refused refused)
            || refused.is(Code.UNKNOWN_OFFER)
            || refused.is(Code.DATASET_WITHDRAWN)) {
          partial.channel().truncate(0);
        }
        throw e;
      }
      return partial.keepAs(folder.resolve(UUID.randomUUID() + ".sealed"));
    }
  }

  /** What an earlier run left may be damaged, which is not the server's fault. */
  private static boolean completes(
      PartialFile partial, Hash sealedHash, Consumer<FileChannel> download) throws IOException {
    try {
      download.accept(partial.channel());
    } catch (Refused e) {
      if (e.is(Code.BAD_RANGE)) {
        return false;
      }
      throw e;
    }
    return partial.sha256().equals(sealedHash);
  }

  /** For when another fetch is downloading the same file. */
  private Path saveApart(Hash sealedHash, Consumer<FileChannel> download) throws IOException {
    try (DurableFile sealed = DurableFile.in(folder)) {
      download.accept(sealed.channel());
      Untrustworthy.unlessEqual(
          "the sealed file's SHA-256", sealedHash, SmallFile.sha256(sealed.draft()));
      // A name for each download, so that one of two racing fetches cannot remove the other's.
      return sealed.keep(UUID.randomUUID().toString(), ".sealed");
    }
  }

  /** Saves the receipt, then opens the payload. The sealed file goes only once both are safe. */
  Fetched open(Receipt receipt, Path sealed, String offeredName) throws IOException {
    Delivery delivery = (Delivery) receipt.entry().body();
    String stem = receipt.id().toString();
    Path receiptFile = saveReceipt(receipt);
    Path file;
    try (DurableFile payload = DurableFile.in(folder);
        InputStream in = Files.newInputStream(sealed)) {
      Cipher cipher = delivery.key().cipher();
      byte[] buffer = new byte[1 << 16];
      for (int n = in.read(buffer); n > 0; n = in.read(buffer)) {
        // Counter mode holds nothing back, so there is no final block.
        payload.write(cipher.update(buffer, 0, n));
      }
      Hash signed = delivery.statement().payloadHash();
      Hash found = SmallFile.sha256(payload.draft());
      Untrustworthy.unless(
          signed.equals(found),
          "the key of delivery %s opens the sealed file to SHA-256 %s, not to the signed %s; keep %s and %s, which prove it"
              .formatted(stem, found, signed, sealed, receiptFile));
      file = payload.keep(stem, "-" + SafeName.of(offeredName));
    }
    Files.delete(sealed);
    return new Fetched(receipt, file, receiptFile);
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
    for (Path file : files(Pattern.compile(stem + "-.+"))) {
      if (receipt.entry().body().payload().equals(Optional.of(SmallFile.sha256(file)))) {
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
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(file -> name.matcher(String.valueOf(file.getFileName())).matches())
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }
}
