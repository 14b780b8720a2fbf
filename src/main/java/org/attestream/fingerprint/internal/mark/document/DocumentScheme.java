package org.attestream.fingerprint.internal.mark.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.archive.Scheme;
import org.attestream.fingerprint.internal.format.text.CharsetDetector;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** Marks and traces single files of plain text or Markdown. */
public final class DocumentScheme implements Scheme {
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_CACHED_CHARS = 1 << 20;
  private static final int USUAL_CONSUMERS = 50;
  private static final int MAX_REMARKS = 10;
  private static final Pattern TEXT_NAME =
      Pattern.compile(
          "(?is).*\\.(txt|text|md|markdown|mdown|mkd)|(.*/)?(?!licen[cs]e|copying|notice|makefile|dockerfile)[^./]+");

  private record Cached(Hash identity, Document document) {}

  private final Lexicon lexicon;

  /** One master is usually marked for many consumers in a row. */
  private volatile @Nullable Cached last;

  public DocumentScheme(Lexicon lexicon) {
    this.lexicon = lexicon;
  }

  @Override
  public String subject() {
    return "plain text or Markdown files";
  }

  @Override
  public int maxBytes() {
    return MAX_BYTES;
  }

  @Override
  public boolean claims(String name, byte[] head) {
    boolean script = head.length > 1 && head[0] == '#' && head[1] == '!';
    return head.length > 0
        && !script
        && TEXT_NAME.matcher(name).matches()
        && CharsetDetector.PROSE.looksLikeText(head);
  }

  @Override
  public Capacity assess(Member master) throws IOException {
    Document document = read(master);
    Map<String, Number> figures = new LinkedHashMap<>();
    long sites = distinct(document.sites().stream());
    figures.put("words", (long) document.words().count());
    figures.put("sites", sites);
    for (SiteClass kind : SiteClass.values()) {
      figures.put(
          kind.label(), distinct(document.sites().stream().filter(site -> site.kind() == kind)));
    }
    return new Capacity(sites >= needed(), describe(figures));
  }

  private static long distinct(Stream<Site> sites) {
    return sites.mapToLong(Site::id).distinct().count();
  }

  private static int needed() {
    return Scoring.needed(USUAL_CONSUMERS, Fingerprint.DEFAULT_BOUND);
  }

  @Override
  public Assessment summarise(List<Assessment> members) {
    Map<String, Number> sums = new LinkedHashMap<>();
    members.forEach(
        member ->
            member
                .figures()
                .forEach(
                    (name, count) ->
                        sums.merge(name, count, (a, b) -> a.longValue() + b.longValue())));
    return describe(sums);
  }

  private static Assessment describe(Map<String, Number> figures) {
    long sites = figures.getOrDefault("sites", 0).longValue();
    long words = figures.getOrDefault("words", 0).longValue();
    String outlook =
        sites < needed()
            ? "That is too few to trace: accusing one of "
                + USUAL_CONSUMERS
                + " consumers takes "
                + needed()
                + ". Quotations and code have no sites, and the built-in ones are English; publish"
                + " more text at once, or use a feed with its own --equivalences."
            : "An unedited excerpt of about "
                + words * needed() / sites
                + " words holds the "
                + needed()
                + " that it takes to accuse one of "
                + USUAL_CONSUMERS
                + " consumers.";
    return new Assessment(
        List.of("The text has " + sites + " sites in " + words + " words.", outlook), figures);
  }

  @Override
  public byte[] mark(Member master, MarkKey key) throws IOException {
    Codeword codeword = new Codeword(key);
    return read(master).copy(site -> codeword.edits(site.id()));
  }

  @Override
  public Trace trace(
      List<Member> masters, List<Candidate> candidates, List<Member> leaks, double bound)
      throws IOException {
    List<String> remarks = new ArrayList<>();
    LeakIndex index = new LeakIndex(new Words(join(leaks, remarks)));
    Observations observations = new Observations(index.words().count());
    for (Member master : masters) {
      observations.add(master.dataset(), new TextAligner(read(master), index).passages());
    }
    return Scoring.trace(observations, candidates, bound, remarks);
  }

  /** Pools the leaked files into one text. */
  private String join(List<Member> leaks, List<String> remarks) throws IOException {
    StringBuilder text = new StringBuilder();
    List<UnusableFile> refusals = new ArrayList<>();
    for (Member leak : leaks) {
      if (text.length() >= MAX_BYTES) {
        remarks.add(
            "Only the files before "
                + Malformed.quote(leak.name())
                + " were read; trace the rest separately.");
        break;
      }
      try {
        byte[] bytes = leak.bytes();
        text.append(Document.encodingOf(leak, bytes, lexicon).decode(bytes)).append("\n\n");
      } catch (UnusableFile e) {
        refusals.add(e);
      }
    }
    if (text.isEmpty() && !refusals.isEmpty()) {
      throw refusals.get(0);
    }
    refusals.stream()
        .limit(MAX_REMARKS)
        .forEach(refusal -> remarks.add("Passed over " + refusal.getMessage() + "."));
    return text.toString();
  }

  private Document read(Member master) throws IOException {
    Cached known = last;
    if (known != null && known.identity.equals(master.identity())) {
      return known.document;
    }
    Document document = Document.read(master, lexicon);
    if (document.text().length() <= MAX_CACHED_CHARS) {
      last = new Cached(master.identity(), document);
    }
    return document;
  }
}
