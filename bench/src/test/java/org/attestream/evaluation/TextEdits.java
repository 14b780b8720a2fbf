package org.attestream.evaluation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What leakers do to a text. None of it knows where the sites are. */
final class TextEdits {
  private static final int LINE = 60;
  private static final Pattern AFTER_WORD = Pattern.compile("(?<=\\s)(?=\\S)");
  private static final Pattern AFTER_SENTENCE = Pattern.compile("(?<=[.!?])\\s+");

  private TextEdits() {}

  static List<String> words(String text) {
    return List.of(AFTER_WORD.split(text, -1));
  }

  static String excerpt(String text, double share, Random random) {
    List<String> words = words(text);
    int count = (int) (words.size() * Math.min(1, share));
    int first = random.nextInt(words.size() - count + 1);
    return String.join("", words.subList(first, first + count));
  }

  static String retyped(String text) {
    String plain =
        text.replaceAll("[‘’]", "'")
            .replaceAll("[“”]", "\"")
            .replaceAll("\\s*(?:[—–]|--)\\s*", " - ");
    return plain.replaceAll("\\s+", " ").replaceAll("(.{" + LINE + "}\\S*) ", "$1\n");
  }

  static String halfShuffled(String text, Random random) {
    List<String> sentences = Arrays.asList(AFTER_SENTENCE.split(text, -1));
    Collections.shuffle(sentences, random);
    return String.join(" ", sentences.subList(0, sentences.size() / 2));
  }

  /** An equal stretch of each copy in turn. */
  static String joined(List<String> copies) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < copies.size(); i++) {
      List<String> words = words(copies.get(i));
      words
          .subList(words.size() * i / copies.size(), words.size() * (i + 1) / copies.size())
          .forEach(text::append);
    }
    return text.toString();
  }

  /** Each sentence from a copy chosen at random. */
  static String interleaved(List<String> copies, Random random) {
    List<String[]> split = copies.stream().map(copy -> AFTER_SENTENCE.split(copy, -1)).toList();
    return IntStream.range(0, split.get(0).length)
        .mapToObj(i -> split.get(random.nextInt(split.size()))[i])
        .collect(Collectors.joining(" "));
  }
}
