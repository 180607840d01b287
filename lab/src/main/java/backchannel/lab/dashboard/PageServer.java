package backchannel.lab.dashboard;

import backchannel.coding.BadInputException;
import backchannel.experiment.result.Machine;
import backchannel.transport.control.Address;
import backchannel.transport.control.Token;
import backchannel.transport.wire.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Listens for browsers, on one thread of its own that the link never waits for. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing and updating have no result to wait for.
final class PageServer implements AutoCloseable {
  static final int MOST_CONNECTIONS = 64;

  /** Room for the cookies that other servers on this host may have set. */
  private static final int MOST_HEADER_BYTES = 32 << 10;

  /** The time in which a connection must have fetched its file, or become a viewer. */
  private static final long ADMISSION_SECONDS = 10;

  private static final long UPDATE_MILLIS = 250;
  private static final long CLOSE_MILLIS = 300;

  private final EventLoopGroup loop;
  private final ChannelGroup connections;
  private final Viewers viewers;
  private final Channel listener;
  private final String host;

  /**
   * The token in the printed address. Addresses get into logs and browsers' histories, so this one
   * admits no role, and ends with this server.
   */
  private final Token pageToken = Token.random();

  /** A page must prove one of these, if there are any. */
  private final List<Token> tokens;

  /** Starts to serve. Only a page on loopback that cannot tune is open without a token. */
  PageServer(Address address, Token rolesToken, boolean tunes, Viewers viewers) {
    this.viewers = viewers;
    InetSocketAddress local = address.resolve();
    boolean loopback = local.getAddress().isLoopbackAddress();
    tokens = loopback && !tunes ? List.of() : List.of(pageToken, rolesToken);
    String machine = Machine.thisProcess().host();
    host = local.getAddress().isAnyLocalAddress() ? machine : address.host();
    OriginCheck originCheck =
        loopback ? new OriginCheck(address.host()) : new OriginCheck(address.host(), machine);
    loop = Sockets.newLoop("dashboard");
    connections = new DefaultChannelGroup(loop.next());
    ChannelFuture bound = Sockets.serve(loop, local, channel -> accept(channel, originCheck));
    if (!bound.isSuccess()) {
      loop.shutdownGracefully(0, 0, TimeUnit.SECONDS);
      throw cannotServe(address, bound.cause());
    }
    listener = bound.channel();
    loop.scheduleWithFixedDelay(viewers::update, 0, UPDATE_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Refuses an address at which this machine could not serve. */
  static void requireFree(Address address) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(address.resolve());
    } catch (IOException e) {
      throw cannotServe(address, e);
    }
  }

  private static BadInputException cannotServe(Address address, Throwable cause) {
    return new BadInputException(
        "Cannot serve --dashboard on " + address + ": " + Sockets.reason(cause) + ".", cause);
  }

  private void accept(Channel channel, OriginCheck originCheck) {
    if (connections.size() >= MOST_CONNECTIONS) {
      channel.close();
      return;
    }
    connections.add(channel);
    Future<?> deadline = loop.schedule(() -> channel.close(), ADMISSION_SECONDS, TimeUnit.SECONDS);
    channel.closeFuture().addListener(closed -> deadline.cancel(false));
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(new HttpDecoderConfig().setMaxHeaderSize(MOST_HEADER_BYTES)),
            new HttpObjectAggregator(0, true),
            new RequestHandler(originCheck, tokens, viewers, deadline));
  }

  int port() {
    return ((InetSocketAddress) listener.localAddress()).getPort();
  }

  /** The token is in the fragment, which a browser sends to no server. */
  String url() {
    return "http://"
        + new Address(host, port())
        + (tokens.isEmpty() ? "/" : "/#token=" + pageToken.secret());
  }

  void execute(Runnable task) {
    loop.execute(task);
  }

  /** Gives the pages a moment to take the last picture. */
  @Override
  public void close() {
    listener.close();
    loop.submit(viewers::sendFinalUpdate).awaitUninterruptibly(CLOSE_MILLIS);
    connections.newCloseFuture().awaitUninterruptibly(CLOSE_MILLIS);
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(CLOSE_MILLIS);
  }
}
