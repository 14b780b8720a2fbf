package org.attestream.fingerprint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChanceTest {
  @Test
  void cosineTailsMatchTheCircleAndTheSphere() {
    for (double c = -0.999; c < 1; c += 0.037) {
      assertThat(Math.exp(Chance.logOfCosine(c, 2)))
          .isCloseTo(Math.acos(c) / Math.PI, within(1e-10));
      assertThat(Math.exp(Chance.logOfCosine(c, 3))).isCloseTo((1 - c) / 2, within(1e-10));
    }
  }

  @ParameterizedTest
  @CsvSource({"0.99,18", "0.3,400", "0.01,20000", "0.04,20000", "0.9,20000", "0.003,600000"})
  void cosineTailsMatchNumericalIntegration(double cosine, int dimensions) {
    double expected = logArea(Math.acos(cosine), dimensions) - logArea(Math.PI / 2, dimensions);

    assertThat(Chance.logOfCosine(cosine, dimensions))
        .isCloseTo(expected - Math.log(2), within(1e-3));
  }

  /** The area of a spherical cap, up to a constant factor. */
  private static double logArea(double angle, int dimensions) {
    int steps = 200_000;
    double sum = 0;
    for (int i = 0; i < steps; i++) {
      sum += Math.pow(Math.sin((i + 0.5) * angle / steps) / Math.sin(angle), dimensions - 2);
    }
    return Math.log(sum * angle / steps) + (dimensions - 2) * Math.log(Math.sin(angle));
  }

  @ParameterizedTest
  @CsvSource({
    "0.5,0",
    "0.158655253931457,1",
    "0.977249868051821,-2",
    "9.86587645037698e-10,6",
    "1.27981254388584e-12,7",
    "7.61985302416053e-24,10"
  })
  void scoresAreNormalQuantiles(double chance, double z) {
    assertThat(Chance.score(Math.log(chance))).isCloseTo(z, within(1e-9));
  }

  @Test
  void theBoundIsSharedByEveryTestOfEveryCandidate() {
    Scoreboard scores = new Scoreboard(1e-6);
    scores.add("just short", List.of(1L), Math.log(2.6e-7), -1);
    scores.add("just over", List.of(1L), -1, Math.log(2.4e-7));

    Trace trace = scores.toTrace(new Trace.Matched("rows", 1, 1, List.of(1L)), List.of());

    assertThat(trace.accused()).containsExactly("just over");
    assertThat(trace.threshold())
        .isStrictlyBetween(trace.ranking().get(1).score(), trace.ranking().get(0).score());
    assertThat(trace.ranking().get(0).log10Chance()).isCloseTo(Math.log10(9.6e-7), within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, -1, Double.NaN})
  void aBoundThatIsNoChanceIsRefused(double bound) {
    assertThatThrownBy(() -> new Scoreboard(bound)).isInstanceOf(Malformed.class);
  }
}
