package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.ledger.Ledger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HelpTest {
  private static final Path HOME = Path.of(System.getProperty("attestream.home"));
  private static final Pattern SUBCOMMAND = Pattern.compile("(?m)^  ([a-z]+)  ");

  private static String help(Map<String, String> environment, String command) {
    return Run.of(environment, (Object[]) (command + " --help").strip().split(" ", -1))
        .exits(0)
        .out();
  }

  /** The word after the first "Default:" in the option's description. */
  private static String shownDefault(String help, String option) {
    return help.replaceAll("\\s+", " ")
        .replaceFirst(".* " + option + "=.*?Default: (\\S+?)\\.? .*", "$1");
  }

  @Test
  void theQueueLimitIsTheLedgersWhateverWasGiven() {
    String help = help(Map.of("ATTESTREAM_MAX_QUEUED_WRITES", "7"), "serve --max-queued-writes 9");
    assertThat(shownDefault(help, "--max-queued-writes"))
        .isEqualTo(Integer.toString(Ledger.DEFAULT_QUEUED_WRITES));
  }

  @ParameterizedTest
  @CsvSource({
    "serve, --max-file-size, 16GiB",
    "serve, --max-json-size, 64KiB",
    "serve, --anchor-every, 10m",
    "serve, --fee-cap, 500",
    "serve, --chain-port, 8471",
    "serve, --stop-notice, 0s",
    "follow, --every, 1m",
    "token issue, --expires-in, 90d",
    "trace, --bound, 1e-6",
    "evidence verify, --bound, 1e-6",
    "feed create, --psnr, 53.5",
    "audit, --tolerance, 300"
  })
  void defaultsAreShownAsTheyAreTyped(String command, String option, String expected) {
    assertThat(shownDefault(help(Map.of(), command), option)).isEqualTo(expected);
  }

  @Test
  void aRequiredNumberIsNotShownAsOptional() {
    assertThat(help(Map.of(), "fingerprint mark")).contains("[--json] --consumers=N");
  }

  @Test
  void everyCommandsHelpHasItsDefaultsFilledIn() {
    List<String> commands = new ArrayList<>(List.of(""));
    for (int i = 0; i < commands.size(); i++) {
      String command = commands.get(i);
      String help = help(Map.of(), command);
      assertThat(help).as(command).doesNotContain("${", "null").doesNotContainPattern("PT[0-9]");
      SUBCOMMAND.matcher(help).results().forEach(sub -> commands.add(command + " " + sub.group(1)));
    }
    assertThat(commands).contains(" serve", " stream open", " fingerprint trace");
  }

  @Test
  void noHelpTextSpellsOutANumberAsItsDefault() throws IOException {
    for (String root : List.of("src/main/java/org/attestream/cli", "audit/src/main/java")) {
      try (Stream<Path> files = Files.walk(HOME.resolve(root))) {
        assertThat(files.filter(Files::isRegularFile))
            .isNotEmpty()
            .allSatisfy(
                file -> assertThat(file).content().doesNotContainPattern("Default:[\\s\"+]*[0-9]"));
      }
    }
  }

  @Test
  void theVersionIsThatOfTheBuild() throws IOException {
    String version =
        Files.readString(HOME.resolve("pom.xml"))
            .replaceFirst("(?s).*?<version>(.*?)</version>.*", "$1");
    assertThat(Run.of(Map.of(), "--version").exits(0).out().strip())
        .isEqualTo("attestream " + version);
    assertThat(Run.of(Map.of(), "--version", "--json").exits(0).json().path("version").asText())
        .isEqualTo(version);
  }
}
