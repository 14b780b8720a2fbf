package org.attestream.fingerprint.table.json;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.attestream.record.Malformed;

/**
 * The rows of a JSON text, streamed. Its records are either its top-level values, or the elements
 * of the outermost arrays in a wrapper. Not thread-safe.
 */
public final class JsonRows {
  /** Follows a wrapper's key in the paths of the records under it. */
  public static final String WRAPPER = "[]";

  private static final int PROBED_TOKENS = 1_000_000;

  private final JsonScanner json;
  private final boolean strict;
  private final List<Leaf> row = new ArrayList<>();
  private Iterator<Branch> branches = Collections.emptyIterator();
  private boolean wrapped;
  private boolean inArray;
  private long depth;
  private String key = "";
  private long record;
  private int repeated;

  /**
   * @param start where the JSON starts, in characters
   * @param wrapped what {@link #isWrapped} says of the same text
   * @param strict whether damage throws {@link Malformed}; if not, the damaged record is left out
   */
  public JsonRows(Reader in, long start, boolean wrapped, boolean strict) throws IOException {
    this.json = new JsonScanner(in);
    this.wrapped = wrapped;
    this.strict = strict;
    json.skipTo(start);
  }

  /** Whether the text is one value that consists mostly of lists of records. */
  public static boolean isWrapped(Reader in, long start) throws IOException {
    JsonScanner json = new JsonScanner(in);
    json.skipTo(start);
    int tokens = 0;
    int listed = 0;
    int depth = 0;
    int listDepth = Integer.MAX_VALUE;
    int previous = JsonScanner.END;
    String key = "";
    try {
      for (int token = json.next();
          token != JsonScanner.END && tokens++ < PROBED_TOKENS;
          token = json.next()) {
        if (token == '{' || token == '[') {
          if (previous == '[' && !key.equals("coordinates") && !key.equals("geometries")) {
            listDepth = Math.min(listDepth, depth);
          }
          depth++;
        } else if ((token == '}' || token == ']') && --depth <= 0) {
          return 2 * listed > tokens
              && (previous == '[' || listDepth == 1 || json.next() == JsonScanner.END);
        } else if (token == JsonScanner.STRING) {
          key = json.text();
        }
        listDepth = depth < listDepth ? Integer.MAX_VALUE : listDepth;
        listed += depth >= listDepth ? 1 : 0;
        previous = token;
      }
    } catch (Malformed damage) {
      return listed > 0 && depth >= listDepth;
    }
    return 2 * listed > tokens;
  }

  public boolean next() throws IOException {
    while (!branches.hasNext()) {
      try {
        int token = json.next();
        if (token == JsonScanner.END && depth == 0 && !inArray) {
          return false;
        }
        accept(token);
      } catch (Malformed damage) {
        if (strict) {
          throw new Malformed(
              "line %s, near row %s: %s; correct the JSON or export it again"
                  .formatted(json.line(), Math.max(1, record), damage.getMessage()));
        }
        wrapped = false;
        inArray = false;
        depth = 0;
        json.skipToObject();
      }
    }
    row.clear();
    repeated = branches.next().addTo(row);
    return true;
  }

  private void accept(int token) throws IOException {
    boolean opens = token == '{' || token == '[';
    if (opens && (inArray || !wrapped)) {
      record++;
      branches = RecordParser.parse(json, token, inArray ? key + WRAPPER : "").iterator();
    } else if (token == (inArray ? ']' : '[')) {
      inArray = !inArray;
    } else if (token == '{' || (token == '}' && !inArray && depth > 0)) {
      depth += opens ? 1 : -1;
    } else if (token == JsonScanner.STRING && !inArray && depth > 0) {
      key = json.text();
    } else if (token == JsonScanner.END
        || token == ']'
        || token == '}'
        || (token != ',' && depth == 0 && !inArray)) {
      throw RecordParser.expected("an opening brace", token);
    }
  }

  /** The row's values, until the next row. */
  public List<Leaf> leaves() {
    return row;
  }

  /** How many of the first values stood in an earlier row of the same record. */
  public int repeated() {
    return repeated;
  }

  /** The number of the record that the row comes from. */
  public long record() {
    return record;
  }
}
