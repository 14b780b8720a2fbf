package org.attestream.fingerprint.internal.mark.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;

/** A master whose sites can be set one by one, for tests and the evaluation. */
public final class SampleText {
  private final Document document;

  public SampleText(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    document =
        Document.read(
            new Member(1, "sample.txt", Hash.sha256(bytes), () -> bytes),
            new Lexicon(List.of(), Set.of()));
  }

  public int siteCount() {
    return document.sites().size();
  }

  /** Whether the key's copy edits each site. */
  public boolean[] codeword(MarkKey key) {
    Codeword codeword = new Codeword(key);
    boolean[] bits = new boolean[siteCount()];
    for (int site = 0; site < bits.length; site++) {
      bits[site] = codeword.edits(document.sites().get(site).id());
    }
    return bits;
  }

  /** The text around {@code count} sites from {@code first} on, edited where the bit is set. */
  public String excerpt(int first, int count, boolean[] bits) {
    List<Site> sites = document.sites();
    int done =
        first == 0 ? 0 : (sites.get(first - 1).edit().end() + sites.get(first).edit().start()) / 2;
    StringBuilder text = new StringBuilder();
    for (int site = first; site < first + count; site++) {
      Edit edit = sites.get(site).edit();
      text.append(document.text(), done, bits[site] ? edit.start() : edit.end())
          .append(bits[site] ? edit.text() : "");
      done = edit.end();
    }
    int end =
        first + count == sites.size()
            ? document.text().length()
            : (done + sites.get(first + count).edit().start()) / 2;
    return text.append(document.text(), done, end).toString();
  }

  /** Every change in its context, as {@code before [old>new] after}. */
  public List<String> changes() {
    String text = document.text();
    List<String> changes = new ArrayList<>();
    for (Site site : document.sites()) {
      Edit edit = site.edit();
      int start = text.lastIndexOf(' ', edit.start() - 1) + 1;
      int space = text.indexOf(' ', edit.end());
      int end = space < 0 ? text.length() : space;
      changes.add(
          (text.substring(Math.max(0, start - 70), start)
                  + "["
                  + text.substring(start, end)
                  + ">"
                  + edit.within(text, start, end)
                  + "]"
                  + text.substring(end, Math.min(text.length(), end + 50)))
              .replaceAll("\\s+", " "));
    }
    return changes;
  }
}
