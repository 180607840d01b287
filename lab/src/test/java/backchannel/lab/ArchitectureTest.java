package backchannel.lab;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layers of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("backchannel");

  @Test
  void layersDependOnlyDownwardsAndTheRolesNeverOnEachOther() {
    var layers =
        layeredArchitecture()
            .consideringOnlyDependenciesInLayers()
            .ensureAllClassesAreContainedInArchitecture();
    for (String name :
        "coding experiment phy transport transmitter receiver emulator lab".split(" ", -1)) {
      layers = layers.layer(name).definedBy("backchannel." + name + "..");
    }
    for (String role : List.of("transmitter", "receiver", "emulator")) {
      layers =
          layers.whereLayer(role).mayOnlyAccessLayers("coding", "experiment", "phy", "transport");
    }
    layers
        .whereLayer("coding")
        .mayNotAccessAnyLayer()
        .whereLayer("experiment")
        .mayOnlyAccessLayers("coding")
        .whereLayer("phy")
        .mayOnlyAccessLayers("coding", "experiment")
        .whereLayer("transport")
        .mayOnlyAccessLayers("coding", "experiment", "phy")
        .check(PRODUCT);
  }

  @Test
  void noPackagesImportEachOtherInACircle() {
    slices().matching("backchannel.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyTheCommandsKnowTheCommandLine() {
    noClasses()
        .that()
        .resideOutsideOfPackages("backchannel.lab", "backchannel.lab.command")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "backchannel.lab.command")
        .check(PRODUCT);
  }

  @Test
  void transportKnowsOnlyTheSlotInterfacesOfPhy() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.transport..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("backchannel.phy..")
                .and(resideOutsideOfPackage("backchannel.phy.slot")))
        .check(PRODUCT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "backchannel.coding..; com\\.fasterxml\\..*",
        "backchannel.experiment..; org\\.HdrHistogram\\..*",
        "backchannel.phy..; com\\.fasterxml\\..*|java\\.nio\\.file\\..*|java\\.io\\.File.*"
      })
  void theLowerLayersHaveNoThreadsOrSockets(String layer, String alsoForbidden) {
    noClasses()
        .that()
        .resideInAPackage(layer)
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "io\\.netty\\..*|java\\.net\\..*Socket.*|java\\.util\\.concurrent\\.Executor.*|"
                + alsoForbidden)
        .orShould()
        .callMethod(Thread.class, "start")
        .check(PRODUCT);
  }

  @Test
  void theChannelKnowsNothingOfItsCoordinator() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.emulator.channel..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("backchannel.emulator.coordinator..", "backchannel.transport.control")
        .check(PRODUCT);
  }

  @Test
  void theChannelKnowsNothingOfCodes() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.emulator.channel..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "backchannel\\.(coding\\.(InnerCode|FeedbackCode|OuterCode|modulation\\.)|phy\\.(frame|payload)\\.).*")
        .check(PRODUCT);
  }

  @Test
  void theEmulatorRunsNoCode() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.emulator..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "backchannel\\.coding\\.(InnerCode\\$|FeedbackCode\\$|OuterCode\\$|modulation\\.Modem).*")
        .check(PRODUCT);
  }

  @Test
  void theEndsKnowTheirPortAndNotTheWire() {
    noClasses()
        .that()
        .resideInAnyPackage("backchannel.transmitter..", "backchannel.receiver..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("backchannel\\.transport\\.wire\\.(?!DutyCycle).*")
        .check(PRODUCT);
  }

  @Test
  void onlyTheirSchedulerAndFollowerTellTheEndsWhichScheduleIsInUse() {
    noClasses()
        .that()
        .resideInAnyPackage("backchannel.transmitter..", "backchannel.receiver..")
        .and()
        .doNotHaveSimpleName("Follower")
        .should()
        .accessTargetWhere(
            describe(
                "it asks for the schedule's kind", access -> access.getName().equals("adaptive")))
        .check(PRODUCT);
  }

  @Test
  void neitherEndCanMakeTheNoise() {
    noClasses()
        .that()
        .resideInAnyPackage("backchannel.transmitter..", "backchannel.receiver..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(GaussianNoise|Seeds|RandomStreams)")
        .check(PRODUCT);
  }

  @Test
  void theTransmitterCannotReachTheTrueChannelOrTheSeed() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.transmitter..")
        .should()
        .accessTargetWhere(
            describe(
                "it is more of the design than the air interface and the pace",
                access ->
                    switch (access.getTargetOwner().getSimpleName()) {
                      case "LinkDesign" ->
                          !List.of("of", "with", "tuned", "air").contains(access.getName());
                      case "Experiment" -> !access.getName().equals("stream");
                      case "LinkBudget", "ChannelQuality", "Experiments" -> true;
                      default -> false;
                    }))
        .check(PRODUCT);
  }

  /** The one exception draws the constellation for the live page. */
  @Test
  void theEndsRunOnlyTheOneKindOfFeedbackCode() {
    noClasses()
        .that()
        .resideInAnyPackage("backchannel.transmitter..", "backchannel.receiver..")
        .and()
        .haveNameNotMatching(".*ConstellationTap")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("backchannel\\.coding\\.InnerCode.*")
        .check(PRODUCT);
  }

  /** A part gets the values that it needs from whatever assembles it. */
  @Test
  void thePartsThatHandleSlotsNeverSeeTheWholeDesign() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            "backchannel.phy.design", "backchannel.emulator.coordinator..", "backchannel.lab..")
        .and()
        .haveNameNotMatching(".*\\.(TransmitterEnd|ReceiverEnd|InnerDecoding|ChannelSpec)\\b.*")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("LinkDesign")
        .check(PRODUCT);
  }

  @Test
  void builtInCodesAreReachedAsPlugInsAre() {
    noClasses()
        .that()
        .resideOutsideOfPackages("backchannel.coding..", "backchannel.lab..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "backchannel.coding.inner..",
            "backchannel.coding.quantized..",
            "backchannel.coding.polar..",
            "backchannel.coding.ldpc..",
            "backchannel.coding.turbo..",
            "backchannel.coding.convolutional..",
            "backchannel.coding.uncoded..")
        .check(PRODUCT);
  }

  /** These are the names in deploy/src/jvm/compile-commands. */
  @Test
  void vectorCodeIsWhereTheLauncherCompilesItEarly() {
    noClasses()
        .that()
        .haveNameNotMatching("backchannel\\.coding\\.(signal|ldpc|quantized|turbo)\\.Vector.*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector..")
        .check(PRODUCT);
  }

  @Test
  void packagesFollowTheSubject() {
    noClasses().should().resideInAnyPackage("..util..", "..impl..").check(PRODUCT);
  }
}
