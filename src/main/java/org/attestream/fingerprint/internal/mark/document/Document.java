package org.attestream.fingerprint.internal.mark.document;

import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.internal.format.text.CharsetDetector;
import org.attestream.fingerprint.internal.format.text.Encoding;

/** A master with its sites, in order. */
record Document(String text, Encoding encoding, Words words, List<Site> sites) {
  static Document read(Member master, Lexicon lexicon) throws IOException {
    byte[] bytes = master.bytes();
    Encoding encoding = encodingOf(master, bytes, lexicon);
    if (!encoding.keeps(bytes)) {
      throw master.unusable(
          "the text is damaged: it is not valid "
              + encoding.charset()
              + "; save it again in UTF-8");
    }
    String text = encoding.decode(bytes);
    Words words = new Words(text);
    try {
      return new Document(text, encoding, words, SiteFinder.find(text, words, lexicon, encoding));
    } catch (StackOverflowError e) {
      // The Markdown parser recurses, and has no other way to say so.
      throw master.unusable("its Markdown is nested too deeply; flatten it");
    }
  }

  /** Refuses a master or a leak that is not text. */
  static Encoding encodingOf(Member file, byte[] bytes, Lexicon lexicon) {
    if (bytes.length == 0) {
      throw file.unusable("the file is empty");
    }
    if (!CharsetDetector.PROSE.looksLikeText(bytes)) {
      throw file.unusable(
          "this is not plain text or Markdown; save its text as .txt or .md in UTF-8");
    }
    return CharsetDetector.PROSE.detect(bytes, lexicon.ownForms());
  }

  /** The master's bytes, with the edits of the chosen sites. */
  byte[] copy(Predicate<Site> edited) {
    StringBuilder copy = new StringBuilder(text.length());
    int done = 0;
    for (Site site : sites) {
      if (edited.test(site)) {
        copy.append(text, done, site.edit().start()).append(site.edit().text());
        done = site.edit().end();
      }
    }
    return encoding.encode(copy.append(text, done, text.length()).toString());
  }
}
