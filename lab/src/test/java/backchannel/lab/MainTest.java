package backchannel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.lab.command.Program;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class MainTest {
  @Test
  void listsTheCommandsWhenNoneOrAWrongOneIsNamed() {
    assertThat(refusal()).startsWith("Name a command; the commands are run, channel, ");
    assertThat(refusal("rnu")).startsWith("Unknown command 'rnu'; the commands are run, channel, ");
    assertThat(refusal("code"))
        .startsWith("Name a command; the commands are decode, encode, info, list.");
  }

  @Test
  void namesAnArgumentTooManyAndAnUnknownOption() {
    assertThat(refusal("run", "a.yaml", "b.yaml")).startsWith("Unexpected argument 'b.yaml'.");
    assertThat(refusal("run", "--jsn")).startsWith("Unknown option: '--jsn'");
  }

  @Test
  void aCommandIsTheSameWhenItAloneIsLoaded() {
    for (String name : new CommandLine(new Main()).getSubcommands().keySet()) {
      for (String option : List.of("--help", "--plugins", "--jsn")) {
        String[] args = {name, option};
        assertThat(Invocation.of(Main.commandFor(args), args))
            .isEqualTo(Invocation.of(Main.class, args));
      }
    }
    assertThat(Invocation.of(Main.commandFor("completion"), "completion").out()).contains("sweep");
  }

  private static String refusal(String... args) {
    Invocation done = Invocation.of(Main.class, args);
    assertThat(done.exitCode()).isEqualTo(Program.BAD_INPUT);
    assertThat(done.out()).isEmpty();
    return done.err();
  }
}
