package org.attestream;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final String MAIN_SOURCES = "src/main/java";
  private static final String AUDIT_SOURCES = "audit/src/main/java";
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.attestream");

  /** A package may use its own group and the groups before it. */
  private static final List<String> GROUPS =
      List.of(
          "merkle record rules",
          "internal",
          "api chain audit",
          "ledger payload fingerprint anchor",
          "copies distribution access evidence tracing billing",
          "http console client cli local server");

  private static String[] packages(String names) {
    return Stream.of(names.split(" "))
        .map(name -> "org.attestream." + name + "..")
        .toArray(String[]::new);
  }

  private static void mayUseOnly(String users, String used) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(users))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("org.attestream..")
                .and(not(resideInAnyPackage(packages(users + " " + used)))))
        .check(CODE);
  }

  @Test
  void everyPackageBelongsToAGroup() {
    classes().should().resideInAnyPackage(packages(String.join(" ", GROUPS))).check(CODE);
  }

  @Test
  void dependenciesPointFromLaterGroupsToEarlierOnes() {
    for (int i = 1; i < GROUPS.size(); i++) {
      mayUseOnly(GROUPS.get(i), String.join(" ", GROUPS.subList(0, i)));
    }
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.attestream.(*)..").should().beFreeOfCycles().check(CODE);
    slices().matching("org.attestream.(**)").should().beFreeOfCycles().check(CODE);
  }

  /** The number of source files in each package under a source root. */
  private static Map<String, Long> packageSizes(String root) throws IOException {
    Path top = Path.of(System.getProperty("attestream.home"), root, "org/attestream");
    try (Stream<Path> files = Files.walk(top)) {
      return files
          .filter(file -> file.toString().endsWith(".java"))
          .collect(groupingBy(file -> top.relativize(file.getParent()).toString(), counting()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {MAIN_SOURCES, AUDIT_SOURCES})
  void onlyRecordAndClientHaveMoreThan25Files(String root) throws IOException {
    assertThat(packageSizes(root).entrySet())
        .filteredOn(size -> size.getValue() > 25)
        .extracting(Map.Entry::getKey)
        .isSubsetOf("record", "client");
  }

  @Test
  void noPackageIsSplitOverTheSourceRoots() throws IOException {
    assertThat(packageSizes(MAIN_SOURCES).keySet())
        .doesNotContainAnyElementsOf(packageSizes(AUDIT_SOURCES).keySet());
  }

  @Test
  void theProtocolBuildsUpFromTheTree() {
    mayUseOnly("merkle", "merkle");
    mayUseOnly("record", "merkle");
    mayUseOnly("rules", "record");
    mayUseOnly("api", "record rules");
  }

  @Test
  void theVerifierSharesOnlyTheProtocolWithTheServer() {
    mayUseOnly("chain audit", "merkle record rules internal");
  }

  @Test
  void theSharedHelpersLieBelowAllTheirUsers() {
    mayUseOnly("internal.io", "merkle record");
    mayUseOnly("internal.terminal", "record internal.io");
    noClasses()
        .that()
        .resideInAnyPackage(packages("ledger local"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("audit"))
        .check(CODE);
  }

  @Test
  void theClientNeedsNoneOfTheServer() {
    mayUseOnly("client", "merkle record rules internal.io api chain audit");
    noClasses()
        .that()
        .resideInAnyPackage(packages("client api chain internal.io"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.micronaut..", "org.jdbi..", "java.sql..", "picocli..", "org.slf4j..", "org.web3j..")
        .check(CODE);
  }

  @Test
  void theProtocolUsesNoInputOutputClockOrFramework() {
    // Hashing reads a stream that its caller opened, and the JSON parser declares IOException.
    classes()
        .that()
        .resideInAnyPackage(packages(GROUPS.get(0)))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(
                    "org.attestream..",
                    "java.lang..",
                    "java.util..",
                    "java.math",
                    "java.time",
                    "java.nio",
                    "java.nio.charset",
                    "java.security",
                    "java.text",
                    "javax.crypto..",
                    "com.fasterxml.jackson..",
                    "org.bouncycastle..",
                    "fr.acinq.secp256k1",
                    "org.jspecify..",
                    "")
                .or(belongToAnyOf(InputStream.class, IOException.class, UncheckedIOException.class))
                .and(not(belongToAnyOf(Clock.class))))
        .check(CODE);
    noClasses()
        .that()
        .resideInAnyPackage(packages(GROUPS.get(0)))
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(CODE);
  }
}
