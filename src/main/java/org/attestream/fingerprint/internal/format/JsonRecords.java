package org.attestream.fingerprint.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.fingerprint.table.json.JsonRows;
import org.attestream.fingerprint.table.json.Leaf;
import org.attestream.record.Malformed;

/** The rows of a JSON, JSON Lines or GeoJSON file. */
final class JsonRecords implements Records {
  private static final int HEAD_CHARS = 1 << 16;

  private static final String KEY = "\"[^\"\\n]*+\"\\s*+:";

  /** No header starts so: a name in brackets has no second bracket, and CSV doubles its quotes. */
  private static final String OPENING = "(\\[\\s*+[\\[{\\]]|\\{\\s*+(\\}|" + KEY + "))";

  private static final Pattern AT_START = Pattern.compile("[\\s\\x1E]*+" + OPENING);
  private static final Pattern AT_LINE = Pattern.compile("(?m)^[ \\t\\[]*+\\{\\s*+" + KEY);

  private final TextFile file;
  private final Reader in;
  private final JsonRows rows;
  private final Decimal number = new Decimal();

  private JsonRecords(TextFile file, int start, boolean wrapped, boolean strict)
      throws IOException {
    this.file = file;
    this.in = file.reader();
    this.rows = new JsonRows(in, start, wrapped, strict);
  }

  /** Unless {@code strict}, the JSON may start on any early line, as when its start is cut off. */
  static Optional<Source> detect(TextFile file, boolean strict) throws IOException {
    String head = file.head(HEAD_CHARS);
    int start = head.startsWith(file.byteOrderMark()) ? file.byteOrderMark().length() : 0;
    if (!AT_START.matcher(head).region(start, head.length()).lookingAt()) {
      Matcher line = AT_LINE.matcher(head);
      if (strict || !line.find()) {
        return Optional.empty();
      }
      start = line.start();
    }
    int from = start;
    try (Reader in = file.reader()) {
      boolean wrapped = JsonRows.isWrapped(in, from);
      return Optional.of(() -> new JsonRecords(file, from, wrapped, strict));
    } catch (CharacterCodingException e) {
      throw damagedText(file);
    }
  }

  private static UnusableFile damagedText(TextFile file) {
    return file.unusable("the UTF-16 text is damaged; save the file again");
  }

  @Override
  public boolean next() throws IOException {
    try {
      return rows.next();
    } catch (Malformed e) {
      throw unusable(String.valueOf(e.getMessage()));
    } catch (CharacterCodingException e) {
      throw damagedText(file);
    }
  }

  Leaf leaf(int cell) {
    return rows.leaves().get(cell);
  }

  @Override
  public RecordWriter writer(OutputStream out) throws IOException {
    return new JsonWriter(this, file, out);
  }

  @Override
  public int size() {
    return rows.leaves().size();
  }

  @Override
  public String name(int cell) {
    return file.decode(leaf(cell).path());
  }

  @Override
  public String text(int cell) {
    return file.decode(leaf(cell).text()).strip();
  }

  @Override
  public double number(int cell) {
    return number.parse(leaf(cell).text()) ? number.value() : Double.NaN;
  }

  @Override
  public boolean repeats(int cell) {
    return cell < rows.repeated();
  }

  @Override
  public String spelling(int cell) {
    return leaf(cell).text();
  }

  @Override
  public long row() {
    return rows.record();
  }

  @Override
  public UnusableFile unusable(String problem) {
    return file.unusable(problem);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
