package backchannel.lab;

import backchannel.emulator.ChannelCommand;
import backchannel.lab.report.Reports;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;

/** The command {@code channel}, with the report that the emulator's own module cannot write. */
@Command(name = "channel")
final class ReportingChannelCommand extends ChannelCommand {
  @Override
  protected void saved(Path folder) {
    Reports.write(List.of(folder), folder);
  }
}
