package org.dge;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.walk.Footprint;
import org.dge.internal.engine.walk.LoadedWalk;
import org.dge.internal.engine.walk.Walker;
import org.dge.internal.planner.Plan;
import org.dge.internal.planner.Planner;
import org.dge.internal.planner.WalkPlanner;
import org.dge.internal.store.Cypher;
import org.dge.internal.store.load.PropertyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
  private static final String INTERNAL = "org.dge.internal.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.dge");

  static Stream<String> packages() {
    return CLASSES.stream()
        .map(type -> type.getPackageName())
        .filter(name -> name.startsWith(INTERNAL))
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("packages")
  void aPackageUsesOnlyWhatItsPageAllows(String name) throws IOException {
    String page =
        Files.readString(
            Path.of("src", "main", "java", name.replace('.', '/'), "package-info.java"));
    List<String> allowed =
        new ArrayList<>(List.of(name, "java..", "jdk..", "it.unimi..", "org.jspecify..", ""));
    for (String used :
        page.substring(page.indexOf("May use:") + "May use:".length(), page.lastIndexOf(".\n */"))
            .strip()
            .split("[,\\s*]+", -1)) {
      allowed.add(
          used.equals("neo4j")
              ? "org.neo4j.."
              : used.equals("scala") ? "scala.." : INTERNAL + used);
    }
    // The store reads the settings, and Neo4j's kernel speaks in Eclipse's collections.
    allowed.addAll(
        name.startsWith(INTERNAL + "store") ? List.of("org.dge", "org.eclipse..") : List.of());
    noClasses()
        .that()
        .resideInAPackage(name)
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(allowed.toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void onlyTheStoreReadsTheKernel() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.dge", "..internal.store..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.neo4j.kernel.api..", "org.neo4j.internal.kernel..")
        .check(CLASSES);
  }

  @Test
  void theExpressionCodeImportsNoEngine() {
    noClasses()
        .that()
        .resideInAnyPackage("..internal.expression..", "..internal.pattern..", "..internal.problem")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..internal.engine..", "..internal.planner", "..internal.run")
        .check(CLASSES);
  }

  @Test
  void thePlannerRunsNoSearch() {
    noClasses()
        .that()
        .resideInAPackage("..internal.planner")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(
            Walker.class,
            LoadedWalk.class,
            Footprint.class,
            Search.class,
            Candidates.class,
            PropertyReader.class,
            Cypher.class)
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage("..internal.run", "..internal.engine.threads")
        .check(CLASSES);
  }

  /** {@link WalkPlanner} is the part of it that needs no database. */
  @Test
  void onlyThePlannerMakesPlans() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Planner.class, WalkPlanner.class)
        .should()
        .callConstructorWhere(
            DescribedPredicate.describe(
                "of a plan or of a WalkPlanner",
                call ->
                    call.getTargetOwner().isAssignableTo(Plan.class)
                        || call.getTargetOwner().isAssignableTo(WalkPlanner.class)))
        .check(CLASSES);
  }

  @Test
  void packagesDependOneWay() {
    slices().matching("org.dge.internal.(**)").should().beFreeOfCycles().check(CLASSES);
  }
}
