package opal.scenario;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.InstanceofCheck;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import java.util.stream.Stream;
import opal.agent.family.OutcomeFamily;
import opal.agent.model.Inference;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteMeasure;
import opal.agent.model.Unit;
import org.junit.jupiter.api.Test;

/** The rules that the order of the Maven modules does not already hold. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("opal");

  @Test
  void onlyTheSimulatedSourceTouchesTheSimulator() {
    noClasses()
        .that()
        .resideInAPackage("opal.agent..")
        .and()
        .haveNameNotMatching(".*\\.SimulatedSource(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("opal\\.sim\\.Simulator|opal\\.net\\.packet\\..*")
        .check(PRODUCT);
  }

  @Test
  void theAgentKnowsNoFilesOrTerminals() {
    noClasses()
        .that()
        .resideInAPackage("opal.agent..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file", "java.io")
        .check(PRODUCT);
  }

  @Test
  void schedulersCannotReachTheTrueLinks() {
    noClasses()
        .that()
        .resideInAnyPackage("opal.agent.schedule", "opal.agent.design")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("opal.net.topology")
        .check(PRODUCT);
  }

  @Test
  void modelsStandApartAndTheRestOfTheAgentNamesNone() {
    slices().matching("opal.agent.model.(*)").should().notDependOnEachOther().check(PRODUCT);
    noClasses()
        .that()
        .resideInAnyPackage(
            "opal.agent.model",
            "opal.agent.schedule",
            "opal.agent.node",
            "opal.scenario.experiment",
            "opal.scenario.config")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("opal.agent.model.*")
        .check(PRODUCT);
  }

  /** The rest ask what a model can do, or how its family behaves. */
  @Test
  void onlyAModelAsksWhatKindOfModelItIs() {
    Set<String> kinds = Set.of("quantum", "timed", "unit");
    noClasses()
        .that()
        .areNotAssignableTo(ObservationModel.class)
        .should()
        .accessTargetWhere(
            DescribedPredicate.<JavaAccess<?>>describe(
                "the target tells a model's kind",
                access ->
                    access.getTargetOwner().isAssignableTo(ObservationModel.class)
                        && kinds.contains(access.getName())))
        .check(PRODUCT);
    noClasses()
        .that()
        .areNotAssignableTo(RouteMeasure.class)
        .and()
        .areNotAssignableTo(RouteMeasure.Family.class)
        .should()
        .dependOnClassesThat()
        .areAssignableTo(RouteMeasure.Family.class)
        .check(PRODUCT);
    // A symbol is for showing, which only the report does without the model's own format.
    noClasses()
        .that()
        .resideOutsideOfPackages("opal.agent.model", "opal.scenario.output.report")
        .should()
        .callMethod(Unit.class, "symbol")
        .check(PRODUCT);
    assertThat(
            PRODUCT.stream()
                .flatMap(type -> type.getInstanceofChecks().stream())
                .map(InstanceofCheck::getRawType)
                .filter(type ->
                    Stream.of(
                            ObservationModel.class,
                            Inference.class,
                            RouteMeasure.class,
                            OutcomeFamily.class)
                        .anyMatch(idea -> type.isAssignableTo(idea) && !type.isEquivalentTo(idea))))
        .as("models, inferences, measures and families that instanceof tests for")
        .isEmpty();
  }

  @Test
  void theMachineryKnowsNothingOfTheModels() {
    noClasses()
        .that()
        .resideInAPackage("opal.agent.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("opal.agent.model..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("opal.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void thereAreNoMutableStatics() {
    fields().that().areStatic().should().beFinal().check(PRODUCT);
  }

  @Test
  void onlyTheCommandLineKnowsPicocliAndOnlyTheLogKnowsLog4j() {
    noClasses()
        .that()
        .resideOutsideOfPackage("opal.scenario.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(PRODUCT);
    noClasses()
        .that()
        .doNotHaveSimpleName("RunLog")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.logging..")
        .check(PRODUCT);
  }

  @Test
  void packetsKnowNoQuantumGate() {
    // Flow.sendQubit only names the state to start from.
    noClasses()
        .that()
        .resideInAPackage("opal.net.packet")
        .and()
        .doNotHaveSimpleName("Flow")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("opal.net.quantum")
        .check(PRODUCT);
  }

  @Test
  void configurationHoldsNothingOfTheParser() {
    fields()
        .that()
        .areDeclaredInClassesThat()
        .haveNameMatching("opal\\.scenario\\.config\\.(Scenario|Weights|\\w+Config)(\\$.*)?")
        .should()
        .notHaveRawType(resideInAPackage("opal.scenario.config.yaml"))
        .check(PRODUCT);
  }
}
