package org.attestream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against any release still compiles, links and is understood. */
class ReleasedSurfaceTest {
  private static final String RELEASES = "org.attestream.compatibility.Baselines#releases";

  @ParameterizedTest
  @MethodSource(RELEASES)
  void javaTypesAndMembersAreKept(String release) throws Exception {
    Surface released = Baselines.read(release, Baselines.JAVA);
    assertThat(released.names()).contains("org.attestream.client.AttestreamClient");
    assertThat(
            released.brokenBy(JavaSurface.offered(released.names(), getClass().getClassLoader())))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void routesAndErrorCodesAreKept(String release) throws Exception {
    Surface released = Baselines.read(release, Baselines.HTTP);
    assertThat(released.part("routes").names()).contains("POST /v1/deliveries");
    assertThat(released.brokenBy(HttpSurface.offered())).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void commandsOptionsAndVariablesAreKept(String release) throws Exception {
    Surface released = Baselines.read(release, Baselines.COMMANDS);
    assertThat(released.part("attestream").names()).contains("serve", "verify");
    assertThat(released.brokenBy(CommandSurface.offered())).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void theAnswersCoverEveryRoute(String release) throws Exception {
    assertThat(Baselines.read(release, Baselines.ANSWERS).part("requests").names())
        .map(step -> step.replaceFirst("(\\?| #).*", ""))
        .containsAll(Baselines.read(release, Baselines.HTTP).part("routes").names());
  }
}
