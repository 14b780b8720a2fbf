package org.attestream.fingerprint.internal.mark.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SitesTest {
  private static final String ENGLISH = "\n\nThe rest of this was written by the clerk.";

  private static String allEdited(String text) throws IOException {
    SampleText sample = new SampleText(text + ENGLISH);
    boolean[] bits = new boolean[sample.siteCount()];
    Arrays.fill(bits, true);
    return sample.excerpt(0, bits.length, bits).replace(ENGLISH, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          It's been raining.|It has been raining.
          It's a pity.|It is a pity.
          We do not agree.|We don't agree.
          They went toward the gray house.|They went towards the grey house.
          He said "do not go" and did not stay.|He said "do not go" and didn't stay.
          The boys' dog did not bark.|The boys' dog didn't bark.
          A 12" record does not fit.|A 12" record doesn't fit.
          We sell apples, pears, and plums.|We sell apples, pears and plums.
          """)
  void editsWhatIsSafe(String master, String edited) throws IOException {
    assertThat(allEdited(master)).isEqualTo(edited);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "That was how big it is.",
        "The cost of it is small.",
        "We offer to all the means to learn.",
        "Don't you see?",
        "We have two dogs.",
        "It was a huge loss.",
        "Once upon a time we slept.",
        "Farmers till the soil.",
        "Ask Dorian Gray at Pearl Harbor.",
        "It looked as though he slept.",
        "She said “we do not know",
        "we do not know,” she said.",
        "She said ‘the boys’ dog does not bark’ twice.",
        "“Wait.\n\nWe do not know.\n\nGo,” she said.",
        "> We do not know.",
        "# We do not know",
        "Run `do not color` now.",
        "```\ndo not color\n```",
        "See [we do not](http://a.example/color).",
        "See www.a.example/?color or set color=gray.",
        "Use <code>do not</code> here.",
        "---\ntitle: we do not know\n---",
        "| we do not | know |",
        "That which _is not_ stays."
      })
  void leavesAlone(String master) throws IOException {
    assertThat(allEdited(master)).isEqualTo(master);
  }

  @Test
  void aSiteAcrossALineBreakKeepsTheBreak() throws IOException {
    assertThat(allEdited("We do\r\n  not agree.")).isEqualTo("We don't\r\n  agree.");
    assertThat(allEdited("We do\nnot - ever - agree.")).isEqualTo("We do\nnot - ever - agree.");
  }

  @Test
  void textIndentedThroughoutIsProse() throws IOException {
    String line =
        "    We do not agree with a word of the long report that came by the morning post.\n";
    assertThat(allEdited(line.repeat(3))).isEqualTo(line.replace("do not", "don't").repeat(3));
  }

  @Test
  void theChanceIsTheBinomialTail() {
    assertThat(Math.exp(Codeword.logChance(8, 10))).isCloseTo(56 / 1024.0, within(1e-12));
    assertThat(Codeword.logChance(0, 10)).isCloseTo(0, within(1e-12));
    assertThat(Codeword.logChance(5000, 5000)).isCloseTo(-5000 * Math.log(2), within(1e-6));
  }

  @Test
  void aSignInALongLineDoesNotMakeItCode() throws IOException {
    String rest = " The sum was x = y in the end.".repeat(10);
    assertThat(allEdited("We do not agree." + rest)).isEqualTo("We don't agree." + rest);
  }
}
