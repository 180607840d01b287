package backchannel.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import backchannel.lab.command.Program;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;

/** A command that ran in this JVM, and what it printed. */
public record Invocation(int exitCode, String out, String err) {
  /** Runs the command. */
  public static Invocation of(Object command, String... args) {
    PrintStream realOut = System.out;
    PrintStream realErr = System.err;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    System.setErr(new PrintStream(err, true, UTF_8));
    try {
      int exitCode = Program.execute(command, args);
      return new Invocation(exitCode, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(realOut);
      System.setErr(realErr);
    }
  }

  /** The JSON that it printed, having succeeded. */
  public JsonNode json() throws IOException {
    assertThat(exitCode).as(err).isZero();
    return Json.MAPPER.readTree(out);
  }

  /** Checks that it refused its input with one line that has these words. */
  public void assertRefused(String words) {
    assertThat(exitCode).as(err).isEqualTo(Program.BAD_INPUT);
    assertThat(out).isEmpty();
    assertThat(err).contains(words).hasLineCount(1);
  }
}
