package backchannel.link.end;

import backchannel.coding.catalog.Catalog;
import backchannel.link.Clock;
import backchannel.link.Failures;
import backchannel.link.Json;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.RunFailedException;
import backchannel.link.control.Address;
import backchannel.link.control.ControlChannel;
import backchannel.link.control.Inbox;
import backchannel.link.control.Message;
import backchannel.link.control.Token;
import backchannel.link.experiment.Experiment;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Result;
import backchannel.link.wire.Connection;
import backchannel.link.wire.DataLoop;
import backchannel.link.wire.DatagramPort;
import backchannel.link.wire.Sockets;
import backchannel.link.wire.StreamConnection;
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
  private final Inbox<Message> inbox = new Inbox<>();
  private final EventLoopGroup controlLoop = Sockets.newLoop("control");
  private final DataLoop data = new DataLoop(inbox::fail);

  private @Nullable EndTake take;
  private @Nullable DatagramPort datagrams;
  private @Nullable Link link;
  private @Nullable JsonNode experiment;
  private @Nullable String snapshot;

  public EndSession(End end, Catalog catalog, Clock clock) {
    this.end = end;
    this.catalog = catalog;
    this.clock = clock;
  }

  /** Makes {@link #run} give up. Any thread may call it. */
  public void requestStop() {
    inbox.requestStop();
  }

  /**
   * Takes part in a run, and returns when it has gone well.
   *
   * @throws RunFailedException if it has not
   * @throws Inbox.StopRequest after {@link #requestStop}
   */
  public void run(Address address, Token token, Consumer<String> notes) {
    Dialer dialer = new Dialer(controlLoop, address, clock, inbox);
    Dialer.Joined joined = null;
    try {
      joined = dialer.join(end, token, notes);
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
        obey(message, dialer, joined);
      }
    } catch (Dialer.ChannelFailure e) {
      throw new RunFailedException(String.valueOf(e.getMessage()), e);
    } catch (RuntimeException e) {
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

  private void obey(Message message, Dialer dialer, Dialer.Joined joined) {
    ControlChannel control = joined.control();
    if (message instanceof Message.Prepare prepare) {
      prepare(prepare, dialer, joined);
      return;
    }
    if (message instanceof Message.Snapshot soFar) {
      snapshot = soFar.result();
      return;
    }
    if (take == null) {
      throw new RunFailedException("The channel spoke out of turn.");
    }
    End.Work work = take.work();
    if (message instanceof Message.Start) {
      data.execute(work::start);
    } else if (message instanceof Message.Judged judged) {
      data.execute(() -> work.judge(judged));
    } else if (message instanceof Message.Tune tune) {
      take.tune(tune);
    } else if (message instanceof Message.AskConstellation) {
      data.execute(() -> work.picture(control::send));
    } else if (message instanceof Message.Stop) {
      take.stop();
    } else if (message instanceof Message.AskDigest) {
      control.send(new Message.Digest(work.concludeFile(null)));
    } else if (message instanceof Message.Digest sent) {
      control.send(new Message.Digest(work.concludeFile(sent.sha256())));
    }
  }

  private void prepare(Message.Prepare prepare, Dialer dialer, Dialer.Joined joined) {
    closeTake();
    Experiment next = Experiments.fromPeer(prepare.experiment(), catalog);
    boolean sameCode =
        experiment != null && experiment.path("outer").equals(prepare.experiment().path("outer"));
    Link prepared = link != null && sameCode ? link.with(next) : Link.of(next);
    link = prepared;
    experiment = prepare.experiment();
    String ticket = joined.handshake().ticket(prepare.take());
    Channel control = joined.control().channel();
    Connection connection =
        next.stream().transport() == Experiment.Transport.TCP
            ? attachStream(dialer, control, ticket)
            : attachDatagrams(control, ticket, prepared, prepare.packetSamples());
    take = new EndTake(end, prepared, prepare, clock, data, connection, joined.control(), inbox);
    // What was just made would otherwise be copied by the first collections of the run.
    System.gc();
    joined.control().send(Message.Ready.of(prepared));
  }

  private Connection attachStream(Dialer dialer, Channel control, String ticket) {
    ChannelFuture attempt = dialer.connect((InetSocketAddress) control.remoteAddress());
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
      Channel control, String ticket, Link prepared, int packetSamples) {
    InetSocketAddress remote = (InetSocketAddress) control.remoteAddress();
    try {
      DatagramPort.warmUp(data, prepared, packetSamples, clock);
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

  private void closeTake() {
    if (take != null) {
      take.close();
      take = null;
    }
    if (datagrams != null) {
      datagrams.close();
      datagrams = null;
    }
  }

  @Override
  public void close() {
    closeTake();
    data.close();
    controlLoop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(300);
  }
}
