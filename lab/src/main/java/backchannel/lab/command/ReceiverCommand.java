package backchannel.lab.command;

import backchannel.receiver.PayloadSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transport.end.End;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The receiver as a process. */
@Command(
    name = "receiver",
    description = "Run the receiver alone. The channel gives it the experiment.")
public final class ReceiverCommand extends EndCommand {
  @Option(
      names = "--receive",
      paramLabel = "TARGET",
      converter = EndpointOptions.Receive.class,
      description = EndpointOptions.RECEIVE)
  private @Nullable Endpoint receive;

  public static void main(String[] args) {
    Program.main(new ReceiverCommand(), args);
  }

  @Override
  protected End open(StandardStreams streams) {
    return new ReceiverEnd(PayloadSink.open(receive, streams));
  }
}
