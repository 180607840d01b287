package backchannel.lab;

import backchannel.emulator.ChannelCommand;
import backchannel.emulator.live.Console;
import backchannel.lab.dashboard.DashboardOptions;
import backchannel.lab.report.Reports;
import backchannel.link.Link;
import backchannel.link.control.Token;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * The command {@code channel}, with the report and the live page that the emulator's own module
 * lacks.
 */
@Command(name = "channel")
final class ReportingChannelCommand extends ChannelCommand {
  @Mixin private DashboardOptions dashboard;

  @Override
  protected void checkConsole(Link link, boolean recorded) {
    dashboard.check(link.experiment(), false, recorded);
  }

  @Override
  protected Console openConsole(Token secret, Consumer<String> notes) {
    return dashboard.open(secret, notes);
  }

  @Override
  protected void saved(Path folder) {
    Reports.write(List.of(folder), folder);
  }
}
