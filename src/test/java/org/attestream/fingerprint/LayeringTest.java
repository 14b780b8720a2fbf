package org.attestream.fingerprint;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Containers hold files, formats hold records, and neither knows any mark. */
class LayeringTest {
  private static final String ROOT = "org.attestream.fingerprint";
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(ROOT);

  private static final String CONTAINERS = "internal.container..";
  private static final String FORMATS = "internal.format.. table.json table.parquet";

  private static String[] packages(String names) {
    return Stream.of(names.split(" ")).map(name -> ROOT + "." + name).toArray(String[]::new);
  }

  private static void usesOnlyFilesAnd(String users, String used) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(users))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(ROOT + "..")
                .and(not(resideInAnyPackage(packages(used))))
                .and(not(equivalentTo(UnusableFile.class)))
                .and(not(equivalentTo(Master.class))))
        .check(CODE);
  }

  @Test
  void containersKnowNoFormatAndNoMark() {
    usesOnlyFilesAnd(CONTAINERS, CONTAINERS);
  }

  @Test
  void formatsKnowNoMark() {
    usesOnlyFilesAnd(FORMATS, FORMATS + " " + CONTAINERS);
  }

  @Test
  void wholeFileHelpersKnowNoMark() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("archive image.file"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("internal.mark.. table image document"))
        .check(CODE);
  }

  @Test
  void marksKnowNeitherEachOtherNorAParticularContainerOrParser() {
    slices().matching(ROOT + ".internal.mark.(*)..").should().notDependOnEachOther().check(CODE);
    classes()
        .that()
        .resideInAnyPackage(packages(CONTAINERS))
        .and()
        .haveSimpleNameStartingWith("Zip")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage(packages(CONTAINERS))
        .check(CODE);
    noClasses()
        .that()
        .resideInAnyPackage(packages("internal.mark.."))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("table.json table.parquet"))
        .check(CODE);
  }

  @Test
  void noTwoPackagesFormACycle() {
    slices().matching("org.attestream.(**)").should().beFreeOfCycles().check(CODE);
  }
}
