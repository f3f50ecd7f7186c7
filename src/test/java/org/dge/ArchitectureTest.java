package org.dge;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dge");

  @Test
  void theEngineKnowsNothingOfNeo4j() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..internal.control",
            "..internal.sets",
            "..internal.graph",
            "..internal.query",
            "..internal.filter",
            "..internal.search")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.neo4j..")
        .check(CLASSES);
  }

  @Test
  void onlyTheStoreReadsTheKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.dge", "..internal.store")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.neo4j.kernel.api..", "org.neo4j.internal.kernel..")
        .check(CLASSES);
  }

  @Test
  void packagesDependOneWay() {
    slices().matching("org.dge.internal.(*)").should().beFreeOfCycles().check(CLASSES);
  }
}
