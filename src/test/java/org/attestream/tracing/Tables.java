package org.attestream.tracing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.record.Json;

/** Small tables, their copies, and leaks of those. */
public final class Tables {
  public static final String HEADER = "id,x,y\n";

  private Tables() {}

  public static Mark mark(String sigma) {
    String json =
        "{'type':'table','columns':[{'name':'x','sigma':'%s'},{'name':'y','sigma':'%<s'}]}";
    return Mark.parse(Json.parse(json.formatted(sigma).replace('\'', '"').getBytes(UTF_8)));
  }

  public static String table(long seed, int rows) {
    Random random = new Random(seed);
    return IntStream.range(0, rows)
        .mapToObj(
            row ->
                String.format(
                    Locale.ROOT,
                    "s%d-%d,%.6f,%.6f\n",
                    seed,
                    row,
                    80 * random.nextDouble(),
                    80 * random.nextDouble()))
        .collect(Collectors.joining("", HEADER, ""));
  }

  public static String copy(Mark mark, Master master, MarkKey key) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    mark.fingerprint().writeCopy(master, key, out);
    return out.toString(UTF_8);
  }

  /** The first rows, without the header. */
  public static String rows(String table, int count) {
    return table.lines().skip(1).limit(count).collect(Collectors.joining("\n", "", "\n"));
  }
}
