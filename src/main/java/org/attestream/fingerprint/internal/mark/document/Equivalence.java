package org.attestream.fingerprint.internal.mark.document;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.record.Malformed;

/** Two forms that the provider says may always stand for each other. */
public record Equivalence(String one, String other) {
  private static final int MAX_CHARS = 80;
  private static final Pattern UNSEEN = Pattern.compile("[\\p{C}\\p{Z}&&[^ ]]");

  public Equivalence {
    for (String form : List.of(one, other)) {
      if (form.isEmpty() || form.length() > MAX_CHARS || UNSEEN.matcher(form).find()) {
        throw new Malformed(
            "the equivalent form "
                + Malformed.quote(form)
                + " must have 1 to "
                + MAX_CHARS
                + " characters, none of them invisible");
      }
    }
    if (Arrays.equals(new Words(one).hashes(), new Words(other).hashes())
        && Words.punctuation(one).equals(Words.punctuation(other))) {
      throw new Malformed(
          Malformed.quote(one)
              + " and "
              + Malformed.quote(other)
              + " differ in no word or punctuation mark, so a trace could not tell them apart;"
              + " remove the pair");
    }
  }

  public static Equivalence read(JsonNode pair) {
    if (!pair.isArray()
        || pair.size() != 2
        || !pair.get(0).isTextual()
        || !pair.get(1).isTextual()) {
      throw new Malformed("each of mark.equivalences must be an array of two strings");
    }
    return new Equivalence(tidy(pair.get(0)), tidy(pair.get(1)));
  }

  private static String tidy(JsonNode form) {
    return form.textValue().strip().replaceAll(" +", " ").replace('’', '\'');
  }
}
