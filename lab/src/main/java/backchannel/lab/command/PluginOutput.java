package backchannel.lab.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.catalog.Catalog;
import java.io.OutputStream;
import java.io.PrintStream;

/** A standard output that sends what plug-ins print to standard error, away from the results. */
final class PluginOutput extends PrintStream {
  private final PrintStream results;

  private PluginOutput(PrintStream results) {
    super(new Switch(results), true, UTF_8);
    this.results = results;
  }

  static void divert() {
    System.setOut(new PluginOutput(System.out));
  }

  @Override
  public boolean checkError() {
    return results.checkError();
  }

  private static final class Switch extends OutputStream {
    private final PrintStream results;

    Switch(PrintStream results) {
      this.results = results;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      (Catalog.calledByPlugin() ? System.err : results).write(bytes, offset, length);
    }

    @Override
    public void flush() {
      results.flush();
    }
  }
}
