package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One EIP-712 struct type, ready to hash values given as a wallet takes them: integers as numbers
 * or decimal strings, and bytes and addresses as hex. Thread-safe.
 */
final class Eip712Type {
  private static final int WORD = 32;
  private static final Pattern ARRAY = Pattern.compile("(.+)\\[\\d*]");
  private static final Pattern SIZED = Pattern.compile("(u?int|bytes)(\\d+)");

  record Member(String type, String name) {}

  /** Turns a member's value into its 32-byte word. */
  private interface Encoder {
    byte[] encode(JsonNode value);
  }

  private final byte[] typeHash;
  private final List<Member> members;
  private final List<Encoder> encoders;

  /** The struct {@code name} among {@code structs}, none of which may contain itself. */
  Eip712Type(String name, Map<String, List<Member>> structs) {
    Set<String> referenced = new TreeSet<>();
    collect(name, structs, referenced);
    referenced.remove(name);
    String signature =
        Stream.concat(Stream.of(name), referenced.stream())
            .map(struct -> signature(struct, structs))
            .collect(Collectors.joining());
    this.typeHash = keccak(signature.getBytes(UTF_8));
    this.members = requireNonNull(structs.get(name));
    this.encoders = members.stream().map(member -> encoder(member.type, structs)).toList();
  }

  /** A struct that holds no other, from members such as {@code "address creator"}. */
  static Eip712Type of(String name, String... members) {
    return new Eip712Type(
        name,
        Map.of(
            name,
            Stream.of(members)
                .map(member -> member.split(" ", 2))
                .map(parts -> new Member(parts[0], parts[1]))
                .toList()));
  }

  /** What a wallet signs: the two hashes behind the EIP-191 prefix. */
  static Hash digest(byte[] domainHash, byte[] structHash) {
    return Hash.keccak(
        ByteBuffer.allocate(2 + 2 * WORD)
            .putShort((short) 0x1901)
            .put(domainHash)
            .put(structHash)
            .array());
  }

  byte[] encode(JsonNode value) {
    ByteBuffer out = ByteBuffer.allocate(WORD * (1 + members.size())).put(typeHash);
    for (int i = 0; i < members.size(); i++) {
      out.put(encoders.get(i).encode(value.required(members.get(i).name)));
    }
    return out.array();
  }

  byte[] hash(JsonNode value) {
    return keccak(encode(value));
  }

  private static void collect(String type, Map<String, List<Member>> structs, Set<String> found) {
    String base = type.replaceAll("\\[\\d*]", "");
    List<Member> members = structs.get(base);
    if (members != null && found.add(base)) {
      members.forEach(member -> collect(member.type, structs, found));
    }
  }

  private static String signature(String name, Map<String, List<Member>> structs) {
    return requireNonNull(structs.get(name)).stream()
        .map(member -> member.type + " " + member.name)
        .collect(Collectors.joining(",", name + "(", ")"));
  }

  private static Encoder encoder(String type, Map<String, List<Member>> structs) {
    Matcher array = ARRAY.matcher(type);
    if (array.matches()) {
      Encoder element = encoder(array.group(1), structs);
      return value -> {
        ByteBuffer words = ByteBuffer.allocate(WORD * value.size());
        value.forEach(item -> words.put(element.encode(item)));
        return keccak(words.array());
      };
    }
    if (structs.containsKey(type)) {
      return new Eip712Type(type, structs)::hash;
    }
    Matcher sized = SIZED.matcher(type);
    if (sized.matches()) {
      int size = Integer.parseInt(sized.group(2));
      return sized.group(1).equals("bytes")
          ? value -> Arrays.copyOf(Hex.parse(value.textValue(), size, type), WORD)
          : Eip712Type::integer;
    }
    return switch (type) {
      case "string" -> value -> keccak(value.textValue().getBytes(UTF_8));
      case "bytes" -> value -> keccak(Hex.parse(value.textValue()));
      case "bool" -> value -> padLeft(new byte[] {(byte) (value.booleanValue() ? 1 : 0)}, 0);
      case "address" -> value -> padLeft(Hex.parse(value.textValue(), Address.LENGTH, type), 0);
      default -> throw new IllegalArgumentException("unknown EIP-712 type " + type);
    };
  }

  private static byte[] integer(JsonNode value) {
    BigInteger number =
        value.isTextual() ? new BigInteger(value.textValue()) : value.bigIntegerValue();
    return padLeft(number.toByteArray(), number.signum() < 0 ? -1 : 0);
  }

  private static byte[] padLeft(byte[] bytes, int fill) {
    byte[] word = new byte[WORD];
    Arrays.fill(word, (byte) fill);
    int length = Math.min(WORD, bytes.length);
    System.arraycopy(bytes, bytes.length - length, word, WORD - length, length);
    return word;
  }

  private static byte[] keccak(byte[] data) {
    return Hash.keccak(data).bytes();
  }
}
