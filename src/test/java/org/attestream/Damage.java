package org.attestream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/**
 * Seeded damage for a parser, which must read it or throw {@link Malformed} with a short, plain
 * message.
 */
public final class Damage {
  private static final int ROUNDS = 600;
  private static final List<String> PIECES =
      List.of(
          "",
          "\"",
          "\\",
          "\n",
          " ",
          "-",
          "{",
          "]",
          ",",
          "0",
          "9",
          "f",
          "null",
          "1e400",
          ".5",
          "99999999999999999999",
          "\\ud800",
          "\\u0000",
          "\0",
          "\u2014",
          "%");
  private static final List<String> VALUES =
      List.of(
          "null",
          "true",
          "0",
          "-1",
          "9007199254740991",
          "\"\"",
          "\"0x\"",
          "\"\\u0000\"",
          "\"1e999\"",
          "[]",
          "[null]",
          "[[1]]",
          "{}");

  private final Random random;

  public Damage(Random random) {
    this.random = random;
  }

  public <T> void text(String sample, Function<String, T> reader, Consumer<T> check) {
    feed(sample, () -> bytes(sample), bytes -> reader.apply(new String(bytes, UTF_8)), check);
  }

  public <T> void json(String sample, Function<byte[], T> reader, Consumer<T> check) {
    feed(sample, () -> random.nextBoolean() ? bytes(sample) : value(sample), reader, check);
  }

  private <T> void feed(
      String sample, Supplier<byte[]> damaged, Function<byte[], T> reader, Consumer<T> check) {
    check.accept(reader.apply(sample.getBytes(UTF_8)));
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      T value;
      try {
        value = reader.apply(damaged.get());
      } catch (Malformed e) {
        assertThat(e.getMessage())
            .isNotBlank()
            .hasSizeLessThan(1000)
            .doesNotContainPattern("\\p{Cc}");
        refused++;
        continue;
      }
      check.accept(value);
    }
    assertThat(refused).isPositive();
  }

  /** Cuts the text short, flips a bit, or splices something in. */
  public byte[] bytes(String sample) {
    int at = random.nextInt(sample.length());
    byte[] bytes = sample.getBytes(UTF_8);
    return switch (random.nextInt(5)) {
      case 0 -> Arrays.copyOf(bytes, at);
      case 1 -> {
        bytes[at] ^= (byte) (1 << random.nextInt(8));
        yield bytes;
      }
      default ->
          (sample.substring(0, at)
                  + pick(PIECES)
                  + sample.substring(Math.min(sample.length(), at + random.nextInt(3))))
              .getBytes(UTF_8);
    };
  }

  /**
   * Removes or replaces one field and keeps the JSON valid, so that the damage reaches the readers
   * of fields.
   */
  public byte[] value(String sample) {
    JsonNode root = Json.parse(sample.getBytes(UTF_8));
    List<ObjectNode> objects = new ArrayList<>();
    collect(root, objects);
    ObjectNode parent = pick(objects);
    String key = pick(parent.properties().stream().map(Map.Entry::getKey).toList());
    if (random.nextInt(6) == 0) {
      parent.remove(key);
    } else {
      parent.putRawValue(key, new RawValue(pick(VALUES)));
    }
    return root.toString().getBytes(UTF_8);
  }

  private static void collect(JsonNode node, List<ObjectNode> objects) {
    if (node instanceof ObjectNode object && !object.isEmpty()) {
      objects.add(object);
    }
    node.forEach(child -> collect(child, objects));
  }

  public <T> T pick(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }
}
