package backchannel.lab.command;

import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.TransmitterEnd;
import backchannel.transport.end.End;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The transmitter as a process. */
@Command(
    name = "transmitter",
    description = "Run the transmitter alone. The channel gives it the experiment.")
public final class TransmitterCommand extends EndCommand {
  @Option(
      names = "--send",
      paramLabel = "SOURCE",
      converter = EndpointOptions.Send.class,
      description = EndpointOptions.SEND)
  private @Nullable Endpoint send;

  public static void main(String[] args) {
    Program.main(new TransmitterCommand(), args);
  }

  @Override
  protected End open(StandardStreams streams) {
    PayloadSource source = PayloadSource.open(send, streams);
    source.warning().ifPresent(System.err::println);
    return new TransmitterEnd(source);
  }
}
