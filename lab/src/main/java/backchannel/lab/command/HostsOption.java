package backchannel.lab.command;

import backchannel.experiment.result.Role;
import backchannel.lab.hosts.HostsFile;
import backchannel.lab.hosts.SshPlacement;
import backchannel.lab.launch.LocalPlacement;
import backchannel.lab.launch.Placement;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --hosts}. */
public final class HostsOption {
  @Option(
      names = "--hosts",
      paramLabel = "FILE",
      description = "Start the roles over ssh, on the machines that this YAML file names.")
  private @Nullable Path file;

  private @Nullable HostsFile hosts;

  public boolean isGiven() {
    return file != null;
  }

  /** Reads the file, if there is one, so that a fault in it is found before anything starts. */
  public void check() {
    if (file != null && hosts == null) {
      hosts = HostsFile.read(file);
    }
  }

  /**
   * This machine, or else the hosts with the release on them. Close it after the testbed.
   *
   * @param stop completes when the user wants no more waiting
   */
  public Placement open(Consumer<String> notes, CompletableFuture<?> stop) {
    check();
    return hosts == null
        ? new LocalPlacement(HostsOption::mainClass)
        : new SshPlacement(hosts, notes, stop);
  }

  /** A role starts sooner from its own command than from the whole program. */
  private static Class<?> mainClass(Role role) {
    return switch (role) {
      case TRANSMITTER -> TransmitterCommand.class;
      case RECEIVER -> ReceiverCommand.class;
      case CHANNEL -> ChannelCommand.class;
    };
  }
}
