package backchannel.transport.wire;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Netty's epoll transport where it is present, and NIO elsewhere. */
public final class Sockets {
  private static final Logger NETTY_LOG = quiet(Logger.getLogger("io.netty"));

  static {
    // The leak detector allocates for the buffers that it samples. Tests switch it on.
    System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
  }

  public static final ByteBufAllocator ALLOCATOR = PooledByteBufAllocator.DEFAULT;

  private static final boolean EPOLL = Epoll.isAvailable();
  private static final int ETHERNET_MTU = 1500;

  private Sockets() {}

  private static Logger quiet(Logger logger) {
    logger.setLevel(Level.SEVERE);
    return logger;
  }

  /** Netty's log, which shows only severe faults such as leaks. */
  public static Logger log() {
    return NETTY_LOG;
  }

  static IoHandlerFactory io() {
    return EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
  }

  /** One daemon thread for sockets that are not real-time. */
  public static EventLoopGroup newLoop(String name) {
    return new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(name, true), io());
  }

  /** Binds a TCP server, and waits for the outcome. */
  public static ChannelFuture serve(
      EventLoopGroup loop, InetSocketAddress local, Consumer<Channel> onAccept) {
    return new ServerBootstrap()
        .group(loop)
        .channel(EPOLL ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
        .childOption(ChannelOption.ALLOCATOR, ALLOCATOR)
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                onAccept.accept(channel);
              }
            })
        .bind(local)
        .awaitUninterruptibly();
  }

  public static Channel newStream() {
    return EPOLL ? new EpollSocketChannel() : new NioSocketChannel();
  }

  static Channel newDatagram(InetSocketAddress local) {
    if (local.getAddress() instanceof Inet4Address) {
      return EPOLL
          ? new EpollDatagramChannel(SocketProtocolFamily.INET)
          : new NioDatagramChannel(SocketProtocolFamily.INET);
    }
    return EPOLL ? new EpollDatagramChannel() : new NioDatagramChannel();
  }

  /** The receive buffer that a socket was granted, which may be less than it asked for. */
  static int receiveBufferBytes(Channel channel) {
    int reported = channel.config().getOption(ChannelOption.SO_RCVBUF);
    // Linux doubles the size for its own bookkeeping; see socket(7). The JDK halves it again.
    return EPOLL ? reported / 2 : reported;
  }

  /** The MTU of the interface that this connection uses. */
  public static int mtu(Channel channel) {
    try {
      InetSocketAddress local = (InetSocketAddress) channel.localAddress();
      NetworkInterface device = NetworkInterface.getByInetAddress(local.getAddress());
      return device == null ? ETHERNET_MTU : device.getMTU();
    } catch (SocketException e) {
      return ETHERNET_MTU;
    }
  }

  /** Why a socket operation failed, without the names of Netty's system calls. */
  public static String reason(Throwable e) {
    String message = e.getMessage();
    return message == null
        ? "the connection was closed"
        : message.replaceFirst("^.*\\(\\.*\\) failed[^:]*: ", "").replaceFirst(": \\S*/\\S+$", "");
  }
}
