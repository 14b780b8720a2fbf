package org.attestream.chain;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.TreeHead;

/** Reads the values in an endpoint's answers. Anything misshapen is a {@link ChainUnavailable}. */
final class RpcValues {
  private static final Pattern QUANTITY = Pattern.compile("0x0*([0-9a-fA-F]{1,14})");
  private static final int WORD_DIGITS = 64;

  private RpcValues() {}

  static long quantity(JsonNode value, String what) {
    return quantity(value.asText(), what);
  }

  static long quantity(String text, String what) {
    Matcher digits = QUANTITY.matcher(text);
    if (!digits.matches() || Long.parseLong(digits.group(1), 16) > Json.MAX_INTEGER) {
      throw ChainUnavailable.nonsense("a bad " + what);
    }
    return Long.parseLong(digits.group(1), 16);
  }

  static String quantity(long value) {
    return "0x" + Long.toHexString(value);
  }

  static byte[] data(JsonNode value, String what) {
    try {
      return Hex.parse(value.asText());
    } catch (Malformed e) {
      throw ChainUnavailable.nonsense("bad " + what);
    }
  }

  static Hash hash(JsonNode value, String what) {
    return Hash.parse(words(value, 1, what).get(0));
  }

  /** Splits ABI data into exactly {@code count} words, each with its own {@code 0x}. */
  static List<String> words(JsonNode value, int count, String what) {
    String hex = Hex.format(data(value, what));
    if (hex.length() != 2 + count * WORD_DIGITS) {
      throw ChainUnavailable.nonsense(what + " of the wrong length");
    }
    return IntStream.range(0, count)
        .mapToObj(i -> "0x" + hex.substring(2 + i * WORD_DIGITS, 2 + (i + 1) * WORD_DIGITS))
        .toList();
  }

  /** An address as an ABI word, without {@code 0x}. */
  static String word(Address address) {
    return "0".repeat(WORD_DIGITS - 2 * Address.LENGTH) + HexFormat.of().formatHex(address.bytes());
  }

  /** The target's anchors among these logs, oldest first. */
  static List<ChainAnchor> anchors(JsonNode logs, AnchorTarget target) {
    if (!logs.isArray()) {
      throw ChainUnavailable.nonsense("logs that are not a list");
    }
    List<ChainAnchor> anchors = new ArrayList<>();
    for (JsonNode log : logs) {
      JsonNode topics = log.path("topics");
      byte[] emitter = data(log.path("address"), "log address");
      if (!topics.isArray() || emitter.length != Address.LENGTH) {
        throw ChainUnavailable.nonsense("a misshapen log");
      }
      if (new Address(emitter).equals(target.contract())) {
        // The released contract has one event, so any other from its address is the node's error.
        if (topics.size() != 2
            || !topics.path(0).asText().equalsIgnoreCase(ReleasedContract.ANCHORED_TOPIC)) {
          throw ChainUnavailable.nonsense("an event that the contract cannot emit");
        }
        if (hash(topics.path(1), "log topic").toString().endsWith(word(target.account()))) {
          anchors.add(anchor(log, target));
        }
      }
    }
    anchors.sort(Comparator.comparingLong(anchor -> anchor.head().size()));
    return List.copyOf(anchors);
  }

  private static ChainAnchor anchor(JsonNode log, AnchorTarget target) {
    if (log.path("removed").asBoolean()) {
      throw ChainUnavailable.behind("gave an event that a reorganisation removed");
    }
    List<String> words = words(log.path("data"), 4, "event data");
    ChainAnchor anchor =
        new ChainAnchor(
            target,
            new TreeHead(quantity(words.get(0), "size"), Hash.parse(words.get(1))),
            hash(log.path("transactionHash"), "transaction hash"),
            quantity(log.path("blockNumber"), "block number"),
            quantity(words.get(2), "previous size"),
            quantity(words.get(3), "previous block"));
    if (anchor.previousSize() >= anchor.head().size() || anchor.previousBlock() > anchor.block()) {
      throw ChainUnavailable.nonsense("an anchor that does not follow the one before");
    }
    return anchor;
  }
}
