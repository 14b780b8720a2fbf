package org.attestream.fingerprint.internal.mark.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharsetEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.attestream.fingerprint.internal.format.text.Encoding;
import org.attestream.record.Hash;
import org.jspecify.annotations.Nullable;

/** Finds a master's sites, from left to right and without overlap. Uses no key. */
final class SiteFinder {
  /** How many words on each side, within the sentence, name a site. */
  private static final int CONTEXT = 4;

  /** The built-in rules apply only with two of these nearby. */
  private static final long[] ENGLISH =
      Arrays.stream(
              new Words(
                      "the and of to that it with you this is are was be not for have i we they he"
                          + " she his her from by but if")
                  .hashes())
          .sorted()
          .toArray();

  private static final int NEARBY = 20;

  private final String text;
  private final Words words;
  private final Lexicon lexicon;
  private final CharsetEncoder encoder;
  private final BitSet prose;
  private final boolean curly;
  private final List<Site> sites = new ArrayList<>();

  /** The first place not yet taken, counting gaps and words in turn: word n is place 2n + 1. */
  private int free;

  private SiteFinder(String text, Words words, Lexicon lexicon, Encoding encoding) {
    this.text = text;
    this.words = words;
    this.lexicon = lexicon;
    this.encoder = encoding.charset().newEncoder();
    this.prose = Prose.of(text);
    this.curly =
        text.chars().filter(c -> c == '’').count() > text.chars().filter(c -> c == '\'').count();
  }

  static List<Site> find(String text, Words words, Lexicon lexicon, Encoding encoding) {
    SiteFinder finder = new SiteFinder(text, words, lexicon, encoding);
    Sentence.forEach(text, finder::search);
    return List.copyOf(finder.sites);
  }

  private void search(Sentence sentence) {
    for (int at = 0; at < sentence.text().length(); at++) {
      if (!Words.joins(sentence.at(at - 1), sentence.at(at))
          && (sentence.at(at) == ' ' || prose.get(sentence.offsets()[at]))) {
        for (Rule rule : lexicon.startingWith(sentence.at(at))) {
          Optional<String> form = RuleMatcher.replacement(rule, sentence, at);
          if (form.isPresent() && add(rule, sentence, at, form.get())) {
            break;
          }
        }
      }
    }
  }

  private boolean add(Rule rule, Sentence sentence, int at, String form) {
    int start = sentence.offsets()[at];
    int end = sentence.offsets()[at + rule.from().length()];
    String styled = curly && rule.kind() != SiteClass.TYPOGRAPHY ? form.replace('\'', '’') : form;
    if (!isProse(start, end)
        || !encoder.canEncode(styled)
        || (rule.kind() != SiteClass.CUSTOM && !isEnglish(start))) {
      return false;
    }
    Edit edit = Edit.of(text, start, end, styled).orElse(null);
    if (edit == null
        || (!sites.isEmpty() && edit.start() <= sites.get(sites.size() - 1).edit().end())) {
      return false;
    }
    long[] others = new Words(form).hashes();
    int first = words.endingAfter(start);
    int count = new Words(rule.from()).count();
    Site.Shape shape =
        first + count > words.count()
            ? null
            : Arrays.equals(others, 0, others.length, words.hashes(), first, first + count)
                ? gap(rule.kind(), edit)
                : count == 0 || others.length == 0
                    ? null
                    : new Site.Rewording(first, first + count, others);
    if (shape == null) {
      return false;
    }
    int place = shape instanceof Site.Gap gap ? 2 * gap.word() : 2 * first + 1;
    if (place < free) {
      return false;
    }
    free = shape instanceof Site.Gap ? place + 1 : 2 * (first + count);
    sites.add(new Site(id(rule, sentence, first, first + count), rule.kind(), edit, shape));
    return true;
  }

  /** Null unless the edit lies between two words and shows. */
  private Site.@Nullable Gap gap(SiteClass kind, Edit edit) {
    int word = words.endingAfter(edit.start());
    if (word == 0 || word == words.count() || edit.end() > words.start(word)) {
      return null;
    }
    String kept = Site.look(kind, words.gapBefore(word));
    String edited = Site.look(kind, edit.within(text, words.end(word - 1), words.start(word)));
    return kept.equals(edited) ? null : new Site.Gap(word, kept, edited);
  }

  private boolean isProse(int start, int end) {
    return IntStream.range(start, end)
        .allMatch(at -> prose.get(at) || Character.isWhitespace(text.charAt(at)));
  }

  private boolean isEnglish(int offset) {
    int word = words.endingAfter(offset);
    return Arrays.stream(
                words.hashes(), Math.max(0, word - NEARBY), Math.min(words.count(), word + NEARBY))
            .filter(hash -> Arrays.binarySearch(ENGLISH, hash) >= 0)
            .distinct()
            .count()
        >= 2;
  }

  private long id(Rule rule, Sentence sentence, int first, int end) {
    int from = Math.max(first - CONTEXT, words.endingAfter(sentence.offsets()[0]));
    int to =
        Math.min(end + CONTEXT, words.endingAfter(sentence.offsets()[sentence.text().length()]));
    StringBuilder name = new StringBuilder(rule.from() + "\n" + rule.to() + "\n" + (first - from));
    for (int word = from; word < to; word++) {
      name.append(' ').append(words.hashes()[word]);
    }
    return ByteBuffer.wrap(Hash.sha256(name.toString().getBytes(UTF_8)).bytes()).getLong();
  }
}
