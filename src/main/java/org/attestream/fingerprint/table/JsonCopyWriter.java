package org.attestream.fingerprint.table;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.table.json.Leaf;

/** Writes a JSON master again with its marked values replaced, and every other character kept. */
final class JsonCopyWriter {
  private final Reader in;
  private final Writer out;
  private final char[] buffer = new char[1 << 13];

  /** A record's rows need not come in the order of the text. */
  private final TreeMap<Leaf, String> pending =
      new TreeMap<>(Comparator.comparingLong(Leaf::start));

  private long position;

  private JsonCopyWriter(Reader in, Writer out) {
    this.in = in;
    this.out = out;
  }

  static void write(
      RecordMaster table, JsonRecords json, List<Column> columns, MarkKey key, OutputStream out)
      throws IOException {
    try (Reader in = new BufferedReader(json.file().reader(), 1 << 16)) {
      new JsonCopyWriter(in, new BufferedWriter(json.file().writer(out), 1 << 16))
          .copy(table, json, columns, key);
    }
  }

  private void copy(RecordMaster table, JsonRecords json, List<Column> columns, MarkKey key)
      throws IOException {
    List<GaussianPattern> patterns = columns.stream().map(column -> column.pattern(key)).toList();
    Census census = new Census(table, columns);
    long record = 0;
    while (table.next()) {
      if (table.row() != record) {
        writePending();
        record = table.row();
      }
      for (int c = 0; c < columns.size(); c++) {
        double value = table.value(c);
        if (census.admit(c, value)) {
          Leaf leaf = json.leaf(table.cell(c));
          pending.put(leaf, columns.get(c).markedText(leaf.text(), value, patterns.get(c)));
        }
      }
    }
    census.refuseUnmarked();
    writePending();
    in.transferTo(out);
    out.flush();
  }

  private void writePending() throws IOException {
    for (Map.Entry<Leaf, String> change : pending.entrySet()) {
      Leaf leaf = change.getKey();
      int quote = leaf.end() - leaf.start() > leaf.text().length() ? 1 : 0;
      advance(leaf.start() + quote, true);
      out.write(change.getValue());
      advance(leaf.end() - quote, false);
    }
    pending.clear();
  }

  private void advance(long to, boolean keep) throws IOException {
    while (position < to) {
      int read = in.read(buffer, 0, (int) Math.min(buffer.length, to - position));
      if (read < 0) {
        throw new IOException("the master changed while it was being copied");
      }
      out.write(buffer, 0, keep ? read : 0);
      position += read;
    }
  }
}
