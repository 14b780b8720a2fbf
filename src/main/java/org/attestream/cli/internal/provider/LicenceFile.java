package org.attestream.cli.internal.provider;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.attestream.fingerprint.internal.format.text.CharsetDetector;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Malformed;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.Code;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.Image;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.jspecify.annotations.Nullable;

/** A licence's file, in any format. Its bytes are kept as they are, and read only for a title. */
final class LicenceFile {
  private static final int LINES_SEARCHED = 100;
  private static final int LONGEST_LINE = 2000;
  private static final Pattern WEB_PAGE = Pattern.compile("(?i)\\s*<(!doctype|html|\\?xml)");
  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;]*m");
  private static final Pattern SPACE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Z}]+");

  private final Path path;
  private final byte[] bytes;
  private final Charset charset;

  /** Null for a PDF, or any other file that is not text. */
  private final @Nullable String text;

  private LicenceFile(Path path, byte[] bytes) {
    this.path = path;
    this.bytes = bytes;
    this.charset = CharsetDetector.PROSE.detect(bytes, List.of()).charset();
    this.text =
        CharsetDetector.PROSE.looksLikeText(bytes)
            ? new String(bytes, charset).replace("\uFEFF", "")
            : null;
  }

  static LicenceFile read(Path path) throws IOException {
    if (Files.isRegularFile(path) && Files.size(path) > Licence.MAX_BYTES) {
      throw new Malformed(
          path + " is larger than 1 MiB, the limit for a licence; give its text, or a smaller PDF");
    }
    LicenceFile file = new LicenceFile(path, SmallFile.bytes(path));
    if (file.text != null && file.text.isBlank()) {
      throw new Malformed(path + " is empty; name the file that holds the licence");
    }
    return file;
  }

  byte[] bytes() {
    return bytes.clone();
  }

  /** With no title given: the first line with words, without Markdown's marks, or the name. */
  Licence licence(@Nullable String title) {
    return new Licence(
        Hash.sha256(bytes),
        title != null
            ? title
            : shortened(heading().orElseGet(() -> oneLine(String.valueOf(path.getFileName())))));
  }

  private Optional<String> heading() {
    if (text == null || WEB_PAGE.matcher(text).lookingAt()) {
      return Optional.empty();
    }
    return text.lines()
        .filter(line -> !line.isBlank())
        .limit(LINES_SEARCHED)
        .map(line -> withoutMarks(oneLine(COLOUR_CODE.matcher(line).replaceAll(""))))
        .filter(line -> line.codePoints().anyMatch(Character::isLetterOrDigit))
        .findFirst()
        .filter(this::isLegible);
  }

  /**
   * A legacy code page is read as Western. A line that is mostly not ASCII is in another one, and
   * its garbled form must not enter the log.
   */
  private boolean isLegible(String line) {
    boolean unicode = charset.name().startsWith("UTF-");
    return line.indexOf('\uFFFD') < 0
        && (unicode || line.chars().filter(c -> c > 0x7F).count() * 4 <= line.length());
  }

  private static String withoutMarks(String line) {
    StringBuilder words = new StringBuilder();
    Parser.builder()
        .build()
        .parse(line.substring(0, Math.min(line.length(), LONGEST_LINE)))
        .accept(
            new AbstractVisitor() {
              @Override
              public void visit(Text node) {
                words.append(node.getLiteral());
              }

              @Override
              public void visit(Code node) {
                words.append(node.getLiteral());
              }

              @Override
              public void visit(HtmlBlock node) {
                words.append(node.getLiteral().replaceAll("<[^>]*>?", ""));
              }

              @Override
              public void visit(Image node) {
                // A logo or a badge is no part of the title.
              }
            });
    return oneLine(words.toString());
  }

  private static String oneLine(String words) {
    return SPACE.matcher(words).replaceAll(" ").strip();
  }

  private static String shortened(String title) {
    return title.codePointCount(0, title.length()) <= Licence.MAX_TITLE_LENGTH
        ? title
        : title.substring(0, title.offsetByCodePoints(0, Licence.MAX_TITLE_LENGTH - 3)) + "...";
  }
}
