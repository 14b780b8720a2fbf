package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.regex.Pattern;

/** A feed's name. It is safe as it stands in a URL, a file name and a header. */
public record FeedName(@JsonValue String value) {
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public FeedName {
    if (!FORM.matcher(value).matches()) {
      throw new Malformed(
          Malformed.quote(value)
              + " is not a feed name: use up to 64 ASCII letters, digits, dots, dashes and"
              + " underscores, starting with a letter or digit");
    }
  }

  @Override
  public String toString() {
    return value;
  }
}
