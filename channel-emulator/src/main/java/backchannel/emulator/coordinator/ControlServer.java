package backchannel.emulator.coordinator;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.transport.control.Address;
import backchannel.transport.control.ControlChannel;
import backchannel.transport.control.Handshake;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import backchannel.transport.control.TokenFile;
import backchannel.transport.wire.Connection;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.DatagramServer;
import backchannel.transport.wire.Sockets;
import backchannel.transport.wire.StreamConnection;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The channel's one port, for TCP and UDP. It admits one transmitter and one receiver that prove
 * the token, admits their data connections by ticket, and lets nothing else near the run.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel.
final class ControlServer implements AutoCloseable {
  static final int MOST_PENDING = 64;
  private static final long HANDSHAKE_SECONDS = 5;
  private static final int PORT_TRIES = 20;

  private final Token token;
  private final Clock clock;
  private final Inbox<ControlEvent> inbox;
  private final DataLoop data;
  private final Backlog backlog;
  private final EventLoopGroup loop = Sockets.newLoop("control");
  private final Map<String, Peer> tickets = new ConcurrentHashMap<>();

  // These two belong to the control thread.
  private final Map<Role, Peer> admitted = new EnumMap<>(Role.class);
  private final Deque<Admission> pending = new ArrayDeque<>();

  private int port;
  private volatile @Nullable DatagramServer datagrams;

  ControlServer(Token token, Clock clock, Inbox<ControlEvent> inbox, DataLoop data) {
    this.token = token;
    this.clock = clock;
    this.inbox = inbox;
    this.data = data;
    backlog = new Backlog(inbox);
  }

  Backlog backlog() {
    return backlog;
  }

  /** Listens, and returns the port: a free one, if the address has 0. */
  int listen(Address address) {
    InetSocketAddress local = address.resolve();
    for (int tries = 1; ; tries++) {
      try {
        bind(local);
        return port;
      } catch (IOException e) {
        // The TCP port that the system chose may be taken for UDP.
        if (address.port() != 0 || tries == PORT_TRIES) {
          throw new BadInputException(
              "Cannot listen on " + address + ": " + e.getMessage() + ".", e);
        }
      }
    }
  }

  private void bind(InetSocketAddress local) throws IOException {
    ChannelFuture server = Sockets.serve(loop, local, this::welcome);
    if (!server.isSuccess()) {
      throw new IOException(Sockets.reason(server.cause()), server.cause());
    }
    port = ((InetSocketAddress) server.channel().localAddress()).getPort();
    try {
      datagrams =
          new DatagramServer(
              data, new InetSocketAddress(local.getAddress(), port), this::datagramTicket);
    } catch (IOException e) {
      server.channel().close().awaitUninterruptibly();
      throw new IOException(e.getMessage() + " (UDP)", e);
    }
  }

  private void welcome(Channel channel) {
    // The oldest gives way, so that idle connections cannot lock the real ends out.
    if (pending.size() >= MOST_PENDING) {
      pending.element().control.close("gave way");
    }
    pending.add(new Admission(channel));
  }

  /** Admits one data connection from the peer for this stream. */
  void expect(Peer peer, int stream) {
    tickets.put(peer.handshake().ticket(stream), peer);
  }

  /** Makes ready for the peer's datagrams, at the address that it dialled. */
  void expectDatagrams(Peer peer) {
    InetSocketAddress dialled = (InetSocketAddress) peer.control().channel().localAddress();
    try {
      Objects.requireNonNull(datagrams).answerAt(dialled.getAddress());
    } catch (IOException e) {
      throw new RunFailedException(
          "Cannot listen on UDP port " + port + ": " + e.getMessage() + ".", e);
    }
  }

  private @Nullable Peer redeem(String offered) {
    for (String ticket : tickets.keySet()) {
      if (Token.same(ticket, offered)) {
        return tickets.remove(ticket);
      }
    }
    return null;
  }

  private void datagramTicket(String ticket, Connection from) {
    Peer peer = redeem(ticket);
    if (peer != null) {
      inbox.post(new ControlEvent.Connected(peer, from));
    }
  }

  @Override
  public void close() {
    DatagramServer listening = datagrams;
    if (listening != null) {
      listening.close();
    }
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(300);
  }

  /** A connection that has yet to prove anything. */
  private final class Admission implements ControlChannel.Listener {
    private final ControlChannel control;
    private final Future<?> deadline;
    private @Nullable Handshake handshake;
    private boolean refused;

    Admission(Channel channel) {
      control = new ControlChannel(channel, clock, this);
      deadline =
          channel.eventLoop().schedule(() -> channel.close(), HANDSHAKE_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void message(Message message) {
      if (refused) {
        control.close("went on talking");
      } else if (handshake == null
          && message instanceof Message.Hello hello
          && hello.role() != Role.CHANNEL) {
        challenge(hello);
      } else if (handshake == null && message instanceof Message.Attach attach) {
        attach(redeem(attach.ticket()));
      } else if (handshake != null && message instanceof Message.Proof proof) {
        admit(handshake, proof);
      } else {
        control.close("spoke out of turn");
      }
    }

    private void challenge(Message.Hello hello) {
      if (hello.protocol() != Handshake.PROTOCOL) {
        refuse(
            hello.role(),
            "it speaks protocol version "
                + hello.protocol()
                + " and the channel version "
                + Handshake.PROTOCOL
                + "; install the same release on both");
        return;
      }
      handshake = new Handshake(token, hello.role(), hello.nonce(), Token.nonce());
      control.send(new Message.Challenge(handshake.channelNonce()));
    }

    private void admit(Handshake agreed, Message.Proof proof) {
      Role role = agreed.end();
      if (!Token.same(agreed.endProof(), proof.proof())) {
        refuse(
            role,
            "their tokens differ; copy the channel's token file, by default "
                + TokenFile.USUAL_PLACE
                + ", and name the copy with --token-file",
            token.file() == null ? "" : " This channel's is " + token.file() + ".");
      } else if (!proof.process().describeBuild().equals(Build.describe())) {
        refuse(
            role,
            "it is the build "
                + Failures.printable(proof.process().describeBuild())
                + " and the channel is "
                + Build.describe()
                + "; install the same release on both");
      } else if (admitted.containsKey(role)) {
        refuse(role, "it is a second " + role.label() + ", and the channel has one already");
      } else {
        leave();
        Peer peer = new Peer(control, agreed, proof);
        admitted.put(role, peer);
        control.send(new Message.Welcome(agreed.channelProof()));
        control.trust(new Admitted(peer), true);
        inbox.post(new ControlEvent.Joined(peer));
      }
    }

    private void attach(@Nullable Peer peer) {
      if (peer == null) {
        control.close("had no ticket");
        return;
      }
      leave();
      Channel channel = control.release();
      channel
          .eventLoop()
          .execute(
              () ->
                  StreamConnection.adopt(
                      channel,
                      data,
                      peer.role(),
                      connection -> inbox.post(new ControlEvent.Connected(peer, connection))));
    }

    private void refuse(Role role, String reason) {
      refuse(role, reason, "");
    }

    /** {@code aside} is for the channel's own user, and not for a stranger. */
    private void refuse(Role role, String reason, String aside) {
      refused = true;
      String from =
          control.channel().remoteAddress() instanceof InetSocketAddress address
              ? " at " + address.getHostString()
              : "";
      String sentence = "The channel refused the " + role.label() + from + ": " + reason + ".";
      control.sendLast(new Message.Failed(sentence));
      inbox.post(new ControlEvent.Refused(sentence + aside));
    }

    private void leave() {
      pending.remove(this);
      deadline.cancel(false);
    }

    @Override
    public void closed(String how) {
      leave();
    }
  }

  private final class Admitted implements ControlChannel.Listener {
    private final Peer peer;

    Admitted(Peer peer) {
      this.peer = peer;
    }

    @Override
    public void message(Message message) {
      if (message instanceof Message.Failed failed) {
        drop(Failures.printable(failed.reason()));
        peer.control().close("gave up");
      } else {
        inbox.post(new ControlEvent.Said(peer, message));
      }
    }

    @Override
    public void journal(ByteBuf entries) {
      backlog.post(entries);
    }

    @Override
    public void closed(String how) {
      drop(peer.subject() + " " + how + ".");
    }

    private void drop(String sentence) {
      if (admitted.remove(peer.role(), peer)) {
        inbox.post(new ControlEvent.Left(peer, sentence));
      }
    }
  }
}
