package backchannel.transport.end;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.ControlChannel;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import backchannel.transport.wire.Connection;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.DatagramPort;
import backchannel.transport.wire.Sockets;
import backchannel.transport.wire.StreamConnection;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the channel, and follows its lead until the run is over. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
public final class EndSession implements AutoCloseable {
  private static final long TICKET_NANOS = 200_000_000;
  private static final int TICKET_TRIES = 20;

  private final End end;
  private final Catalog catalog;
  private final Clock clock;
  private final EndRadios radios;
  private final Inbox<Message> inbox = new Inbox<>();
  private final EventLoopGroup controlLoop = Sockets.newLoop("control");
  private final DataLoop data = new DataLoop(inbox::fail);

  private @Nullable EndStream stream;
  private @Nullable DatagramPort datagrams;

  private @Nullable JsonNode experiment;
  private @Nullable String snapshot;
  private boolean endless;

  /** Who to ask for a stop, while an endless payload is being carried. */
  private volatile @Nullable ControlChannel leader;

  public EndSession(End end, Catalog catalog, Clock clock) {
    radios = new EndRadios(end.role());
    this.end = end;
    this.catalog = catalog;
    this.clock = clock;
  }

  /**
   * Makes {@link #run} give up, or ends an endless payload in good order. Any thread may call it.
   */
  public void requestStop() {
    ControlChannel control = leader;
    if (control == null) {
      inbox.requestStop();
    } else {
      control.send(new Message.AskStop());
    }
  }

  /**
   * Takes part in a run, and returns when it has gone well.
   *
   * @throws RunFailedException if it has not
   * @throws Inbox.StopRequest after {@link #requestStop}
   */
  public void run(Address address, Token token, Consumer<String> notes) {
    ControlClient client = new ControlClient(controlLoop, address, clock, inbox);
    ControlClient.Joined joined = null;
    try {
      joined = client.join(end, token, notes);
      Role other = end.role() == Role.TRANSMITTER ? Role.RECEIVER : Role.TRANSMITTER;
      notes.accept(
          "Joined the channel at "
              + address
              + "; the run starts once the "
              + other.label()
              + " has too.");
      for (Message message = inbox.take();
          !(message instanceof Message.Finished);
          message = inbox.take()) {
        if (message instanceof Message.Note note) {
          notes.accept(Failures.printable(note.sentence()));
        } else {
          handle(message, client, joined);
        }
      }
    } catch (ControlClient.ChannelFailure e) {
      throw new RunFailedException(String.valueOf(e.getMessage()), e);
    } catch (RuntimeException e) {
      if (stream != null) {
        stream.silence();
      }
      if (joined != null) {
        String reason =
            e instanceof Inbox.StopRequest
                ? "The " + end.role().label() + " was stopped by a signal."
                : "The " + end.role().label() + " failed: " + Failures.sentence(e);
        joined.control().send(new Message.Failed(reason));
        // The channel hangs up once it has read that. Hanging up first could lose it.
        joined.control().channel().closeFuture().awaitUninterruptibly(500);
      }
      throw e;
    }
  }

  private void handle(Message message, ControlClient client, ControlClient.Joined joined) {
    ControlChannel control = joined.control();
    if (message instanceof Message.Prepare prepare) {
      prepare(prepare, client, joined);
      return;
    }
    if (message instanceof Message.OpenRadios open) {
      closeStream();
      control.send(
          new Message.RadiosOpen(
              radios.describe(Experiments.fromPeer(open.experiment(), catalog))));
      return;
    }
    if (message instanceof Message.Snapshot soFar) {
      snapshot = soFar.result();
      return;
    }
    if (stream == null) {
      throw new RunFailedException("The channel spoke out of turn.");
    }
    End.Work work = stream.work();
    if (message instanceof Message.Start) {
      stream.start();
      leader = endless ? control : null;
    } else if (message instanceof Message.AskCompiled) {
      control.send(new Message.Compiled(Machine.compilerMillis()));
    } else if (message instanceof Message.Acknowledgements frames) {
      data.execute(() -> work.acknowledge(frames));
    } else if (message instanceof Message.Output output) {
      data.execute(() -> work.follow(output.written()));
    } else if (message instanceof Message.Tune tune) {
      stream.tune(tune);
    } else if (message instanceof Message.AskConstellation) {
      data.execute(() -> work.constellation(control::send));
    } else if (message instanceof Message.AskSamples) {
      stream.sendSamples();
    } else if (message instanceof Message.Stop) {
      stream.stop();
    } else if (message instanceof Message.AskDigest) {
      control.send(new Message.Digest(work.digest()));
    } else if (message instanceof Message.Digest sent) {
      work.commit(sent.sha256());
      control.send(sent);
    }
  }

  private void prepare(Message.Prepare prepare, ControlClient client, ControlClient.Joined joined) {
    if (stream != null) {
      closeStream();
      // Once the loop has let go of it. The heap would otherwise grow to hold two streams' buffers.
      var unused = data.call(() -> true);
      System.gc();
    }
    Experiment next = Experiments.fromPeer(prepare.experiment(), catalog);
    experiment = prepare.experiment();
    endless = prepare.payload().kind().endless();
    String ticket = joined.handshake().ticket(prepare.stream());
    Channel control = joined.control().channel();
    Connection connection =
        next.stream().datagrams()
            ? attachDatagrams(control, ticket, next.stream(), prepare)
            : attachStream(client, control, ticket);
    stream =
        new EndStream(end, next, prepare, clock, data, connection, radios, joined.control(), inbox);
    // What was just made would otherwise be copied by the first collections of the run.
    System.gc();
    stream.activate();
    joined
        .control()
        .send(new Message.Ready(stream.work().format(), connection.receiveBufferBytes()));
  }

  private Connection attachStream(ControlClient client, Channel control, String ticket) {
    ChannelFuture attempt = client.connect((InetSocketAddress) control.remoteAddress());
    if (!attempt.isSuccess()) {
      var unused = inbox.poll(TICKET_NANOS);
      throw new RunFailedException(
          "Cannot open a second connection to the channel, for samples: "
              + Sockets.reason(attempt.cause())
              + ".");
    }
    Channel channel = attempt.channel();
    ControlChannel.sendOnce(channel, new Message.Attach(ticket));
    CompletableFuture<Connection> adopted = new CompletableFuture<>();
    StreamConnection.adopt(channel, data, Role.CHANNEL, adopted::complete);
    if (!(inbox.poll(TICKET_TRIES * TICKET_NANOS) instanceof Message.Attached)) {
      throw new RunFailedException("The channel did not admit the connection for samples.");
    }
    return adopted.join();
  }

  private Connection attachDatagrams(
      Channel control, String ticket, Experiment.Stream keys, Message.Prepare prepare) {
    InetSocketAddress remote = (InetSocketAddress) control.remoteAddress();
    DatagramPort.warmUp(data, keys, prepare.format(), prepare.packetSamples(), clock);
    try {
      datagrams =
          new DatagramPort(
              data,
              new InetSocketAddress(((InetSocketAddress) control.localAddress()).getAddress(), 0),
              (stray, from) -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (int tries = 0; tries < TICKET_TRIES; tries++) {
      datagrams.sendTicket(ticket, remote);
      if (inbox.poll(TICKET_NANOS) instanceof Message.Attached) {
        return datagrams.to(remote);
      }
    }
    throw new RunFailedException(
        "No datagram reaches UDP port "
            + remote.getPort()
            + " of the channel; open it in the firewall, or set stream.transport=tcp.");
  }

  /** The last result that the channel sent, if the run got that far, marked as ending like this. */
  public Optional<Result> resultSoFar(Result.Status status, @Nullable String error) {
    try {
      return snapshot == null || experiment == null
          ? Optional.empty()
          : Optional.of(
              Json.MAPPER.readValue(snapshot, Result.class).ended(experiment, status, error));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  private void closeStream() {
    if (stream != null) {
      stream.close();
      stream = null;
    }
    if (datagrams != null) {
      datagrams.close();
      datagrams = null;
    }
  }

  @Override
  public void close() {
    closeStream();
    radios.close();
    data.close();
    controlLoop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(300);
  }
}
