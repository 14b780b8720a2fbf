package org.attestream.cli.internal.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.Disclosure;
import org.attestream.record.Licence;
import org.jspecify.annotations.Nullable;

/** Puts a licence and a copy's fingerprint in words, before the consumer signs. */
final class DisclosureWording {
  private static final int MAX_BYTES = 16 << 10;
  private static final int MAX_LINES = 200;

  /** A terminal would drop these, and so show other text than the file holds. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}&&[^\\t\\r\\n\\f]]");

  private DisclosureWording() {}

  static List<String> lines(Disclosure disclosure) throws IOException {
    List<String> lines = new ArrayList<>();
    Licence licence = disclosure.licence();
    Path file = disclosure.licenceFile();
    if (licence != null && file != null) {
      lines.add("With each delivery you sign the " + Wording.licence(licence) + ".");
      lines.addAll(licence(Files.readAllBytes(file), file));
    }
    lines.add(mark(disclosure.mark()));
    return lines;
  }

  /** Each line of the text is set off, so that none can pass for the program's own. */
  private static List<String> licence(byte[] content, Path file) {
    Optional<String> text = text(content);
    if (text.isEmpty()) {
      return List.of("It is not plain text, so read it in " + file);
    }
    if (content.length > MAX_BYTES || text.get().lines().count() > MAX_LINES) {
      return List.of("It is too long to print, so read it in " + file);
    }
    return Stream.concat(
            text.get().lines().map(line -> "  | " + line.replace("\t", "    ")),
            Stream.of("It is saved as " + file))
        .toList();
  }

  private static Optional<String> text(byte[] content) {
    try {
      String text =
          UTF_8
              .newDecoder()
              .decode(ByteBuffer.wrap(content))
              .toString()
              .replaceFirst("^\uFEFF", "");
      return text.startsWith("%PDF-") || UNPRINTABLE.matcher(text).find()
          ? Optional.empty()
          : Optional.of(text);
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static String mark(@Nullable String type) {
    if (type == null) {
      return "This server does not say whether your copy is fingerprinted. Assume that it is, and"
          + " that a leak can be traced to you.";
    }
    return type.equals("opaque")
        ? "Your copy is not fingerprinted: it is the published file, byte for byte."
        : "Your copy is fingerprinted (%s mark): it may differ slightly from the published file, so that a leak can be traced to you."
            .formatted(type);
  }
}
