package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.lab.dashboard.Dashboard;
import backchannel.lab.plugin.Plugins;
import backchannel.transport.control.Address;
import backchannel.transport.control.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --dashboard} and {@code --tune}. */
public final class DashboardOptions {
  private static final String OPTION = "--dashboard";

  @Option(
      names = OPTION,
      paramLabel = "HOST:PORT",
      description = "Serve a live page of the run there, from the channel's host.")
  private @Nullable String address;

  @Option(
      names = "--tune",
      description = "Let the live page change the noise, and switch the feedback off and on.")
  private boolean tune;

  /**
   * Refuses what the page cannot do.
   *
   * @throws BadInputException if it cannot serve such a run
   */
  public void check(Experiment experiment, boolean inProcess, boolean recorded) {
    if (address == null) {
      refuseIf(tune, "--tune needs --dashboard HOST:PORT, the page that has the controls.");
      return;
    }
    parse(address);
    refuseIf(
        inProcess,
        "--dashboard needs the channel's own process, so it cannot go with --in-process; for the virtual clock, use --set stream.clock=virtual.");
    refuseIf(
        tune && recorded,
        "--tune cannot go with --record, since a replay decodes the whole run at one setting.");
    refuseIf(
        tune && Plugins.inPython(experiment.inner().provider()),
        "--tune cannot go with an inner scheme in Python, which cannot be made anew while the stream runs.");
    for (Direction direction :
        List.of(experiment.forward().direction(), experiment.feedback().direction())) {
      refuseIf(
          tune && direction.outside(),
          "--tune cannot go with medium: "
              + direction.medium().name().toLowerCase(Locale.ROOT)
              + ", whose noise is not the emulator's to change.");
      refuseIf(
          tune && direction.impairments().clockOffsetPpm() != 0,
          "--tune cannot go with clock_offset_ppm, since the emulator could not tell where a drifting frame begins.");
    }
  }

  private static void refuseIf(boolean wrong, String sentence) {
    if (wrong) {
      throw new BadInputException(sentence);
    }
  }

  /** Refuses an address at which this machine could not serve the page. */
  public void requireFree() {
    if (address != null) {
      Dashboard.requireFree(parse(address));
    }
  }

  private static Address parse(String typed) {
    Address parsed = Address.parse(OPTION, typed);
    OptionValues.require(
        parsed.host().matches("[\\w.:-]+"),
        OPTION + " must be HOST:PORT, with a host name or an IP address",
        Names.quote(typed));
    return parsed;
  }

  /** The same options, for a channel that this process starts. */
  public List<String> arguments() {
    List<String> arguments = new ArrayList<>();
    if (address != null) {
      arguments.add(OPTION + "=" + parse(address));
    }
    if (tune) {
      arguments.add("--tune");
    }
    return arguments;
  }

  /** Starts to serve the page, if one was asked for, and says where. */
  public Monitor open(Token token, Consumer<String> notes) {
    return address == null ? Monitor.NONE : new Dashboard(parse(address), token, tune, notes);
  }
}
