package org.attestream.fingerprint.internal.format;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.fingerprint.table.json.Leaf;

/** Writes a JSON file again with some values replaced, and every other character kept. */
final class JsonWriter implements RecordWriter {
  private final JsonRecords records;
  private final Reader in;
  private final Writer out;
  private final char[] buffer = new char[1 << 13];

  /** A record's rows need not come in the order of the text. */
  private final TreeMap<Leaf, String> pending =
      new TreeMap<>(Comparator.comparingLong(Leaf::start));

  private long position;
  private long record;

  JsonWriter(JsonRecords records, TextFile file, OutputStream out) throws IOException {
    this.records = records;
    this.in = new BufferedReader(file.reader(), 1 << 16);
    this.out = new BufferedWriter(file.writer(out), 1 << 16);
  }

  @Override
  public void edit(int cell, Edit edit) throws IOException {
    if (records.row() != record) {
      writePending();
      record = records.row();
    }
    Leaf leaf = records.leaf(cell);
    edit.apply(leaf.text(), records.number(cell))
        .ifPresent(text -> pending.put(leaf, (String) text));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  @Override
  public void finish() throws IOException {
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
