package backchannel.lab.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import backchannel.coding.BadInputException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SbatchOptionsTest {
  @ParameterizedTest
  @ValueSource(strings = {"--arr=1-9", "--cluster=b", "--job=mine", "-Mb", "-vW", "-HJx", "--help"})
  void aReservedOptionIsRefusedHoweverItIsSpelt(String option) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> SbatchOptions.check(option))
        .withMessageContaining("cannot pass");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--wait-all-nodes=1", "--time=5", "--export=ALL,A=1", "-pWide", "-v", "-Hqa"})
  void othersPass(String option) {
    assertThatCode(() -> SbatchOptions.check(option)).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({"SBATCH_CLUSTERS, b", "SLURM_CLUSTERS, 'a,b'", "SLURM_CLUSTERS, all"})
  void aVariableThatWouldSendJobsOutOfSightIsRefused(String name, String value) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> SbatchOptions.checkVariables(Map.of(name, value)))
        .withMessageStartingWith(name);
  }

  @Test
  void oneClusterMayBeNamedToAllFourCommands() {
    assertThatCode(
            () ->
                SbatchOptions.checkVariables(Map.of("SLURM_CLUSTERS", "b", "SBATCH_CLUSTERS", "b")))
        .doesNotThrowAnyException();
  }

  @Test
  void seesAUsersOwnRequestForMemory() {
    assertThat(SbatchOptions.askForMemory(List.of("--mem=4G"), Map.of())).isTrue();
    assertThat(SbatchOptions.askForMemory(List.of("--mem-per-cpu=4G"), Map.of())).isTrue();
    assertThat(SbatchOptions.askForMemory(List.of(), Map.of("SBATCH_MEM_PER_NODE", "4G"))).isTrue();
    assertThat(SbatchOptions.askForMemory(List.of("--mem-bind=local"), Map.of())).isFalse();
  }
}
