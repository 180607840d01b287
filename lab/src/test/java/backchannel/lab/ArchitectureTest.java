package backchannel.lab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("backchannel");

  @Test
  void modulesDependOnlyDownwardsAndTheRolesNeverOnEachOther() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("coding")
        .definedBy("backchannel.coding..")
        .layer("link")
        .definedBy("backchannel.link..")
        .layer("transmitter")
        .definedBy("backchannel.transmitter..")
        .layer("receiver")
        .definedBy("backchannel.receiver..")
        .layer("emulator")
        .definedBy("backchannel.emulator..")
        .layer("lab")
        .definedBy("backchannel.lab..")
        .whereLayer("coding")
        .mayNotAccessAnyLayer()
        .whereLayer("link")
        .mayOnlyAccessLayers("coding")
        .whereLayer("transmitter")
        .mayOnlyAccessLayers("link", "coding")
        .whereLayer("receiver")
        .mayOnlyAccessLayers("link", "coding")
        .whereLayer("emulator")
        .mayOnlyAccessLayers("link", "coding")
        .check(PRODUCT);
  }

  @Test
  void codingIsALibraryWithNoThreadsOrSockets() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.coding..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "com.fasterxml..", "picocli..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.net\\..*Socket.*|java\\.util\\.concurrent\\.Executor.*")
        .orShould()
        .callMethod(Thread.class, "start")
        .check(PRODUCT);
  }

  @Test
  void theEmulatorKnowsNothingOfCodes() {
    noClasses()
        .that()
        .resideInAPackage("backchannel.emulator..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "backchannel\\.coding\\.(InnerCode|OuterCode|inner\\.|ldpc\\.|turbo\\.|modulation\\.Modem).*")
        .check(PRODUCT);
  }

  @Test
  void theTransmitterLearnsTheNoiseFromTheFeedbackAlone() {
    noClasses()
        .that()
        .resideInAnyPackage("backchannel.transmitter..", "backchannel.receiver..")
        .should()
        .dependOnClassesThat()
        .haveSimpleName("GaussianNoise")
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
        .haveNameNotMatching("backchannel\\.coding\\.(signal|ldpc|turbo)\\.Vector.*")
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
