package backchannel.lab.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import backchannel.coding.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class SlurmOptionsTest {
  private static SlurmOptions parse(String arguments) {
    SlurmOptions options = CommandLine.populateCommand(new SlurmOptions(), arguments.split(" "));
    options.check();
    return options;
  }

  @ParameterizedTest
  @CsvSource({
    "4, 120",
    "1:30, 60",
    "0:06:00, 180",
    "0-0:2, 60",
    "0-0:0:1, 30",
    "1-12, 300",
    "0, 300",
    "UNLIMITED, 300"
  })
  void aTaskTakesAtMostHalfItsLimit(String time, double seconds) {
    assertThat(parse("--slurm --time=" + time).taskSeconds()).isEqualTo(seconds);
  }

  @Test
  void passesOptionsOnWhole() {
    assertThat(parse("--slurm --partition=a,b --sbatch=--comment=$(x);y --sbatch=-qlow").sbatch())
        .endsWith("--time=20", "--partition=a,b", "--comment=$(x);y", "-qlow");
  }

  @ParameterizedTest
  @CsvSource({
    "--partition=a, need --slurm",
    "--slurm --time=2h, --time must",
    "--slurm --time=1 --task-time=2min, longer than --time",
    "--slurm --task-time=5, with its unit",
    "--slurm --max-tasks=0, --max-tasks",
    "--slurm --sbatch=low, one whole option",
    "--slurm --sbatch=--array=1-9, cannot pass --array",
    "--slurm --sbatch=-Jname, cannot pass -J"
  })
  void refusesBadOptions(String arguments, String words) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> parse(arguments))
        .withMessageContaining(words);
  }
}
