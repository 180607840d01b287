package backchannel.transport.wire;

import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Role;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.WriteBufferWaterMark;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Packets over TCP. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed operation reaches the handler.
public final class StreamConnection extends Connection {

  private static final WriteBufferWaterMark QUEUE_BYTES =
      new WriteBufferWaterMark(256 << 10, 1 << 20);

  /** The control channel usually knows better why a peer went, so it gets this long to say. */
  private static final long EXPLANATION_MILLIS = 1000;

  private final Channel channel;
  private final DataLoop loop;
  private final Role peer;
  private final ReusedBuffer outgoing = new ReusedBuffer();

  /** The packets since the last flush, which leave as one write. */
  private @Nullable ByteBuf gathered;

  private @Nullable PacketReader reader;
  private boolean closed;

  private StreamConnection(Channel channel, DataLoop loop, Role peer) {
    this.channel = channel;
    this.loop = loop;
    this.peer = peer;
  }

  /** Moves a channel, whose handshake is over and whose handlers are removed, to the data loop. */
  public static void adopt(
      Channel channel, DataLoop loop, Role peer, Consumer<Connection> adopted) {
    StreamConnection connection = new StreamConnection(channel, loop, peer);
    channel.config().setAutoRead(false).setWriteBufferWaterMark(QUEUE_BYTES);
    channel
        .config()
        .setAllocator(new ReusedBuffer())
        .setRecvByteBufAllocator(
            new FixedRecvByteBufAllocator(ReusedBuffer.BYTES).maxMessagesPerRead(2));
    channel.pipeline().addLast(connection.new Handler());
    channel
        .deregister()
        .addListener(
            gone ->
                loop.eventLoop()
                    .register(channel)
                    .addListener(moved -> adopted.accept(connection)));
  }

  @Override
  void write(byte[] packet, int length) {
    if (gathered != null && gathered.writableBytes() < length) {
      flush();
    }
    if (gathered == null) {
      gathered = outgoing.directBuffer(length);
    }
    gathered.writeBytes(packet, 0, length);
  }

  @Override
  void flush() {
    ByteBuf packets = gathered;
    if (packets != null) {
      gathered = null;
      channel.writeAndFlush(packets, channel.voidPromise());
    }
  }

  @Override
  boolean writable() {
    return channel.isWritable();
  }

  @Override
  void reading(boolean on) {
    if (channel.config().isAutoRead() != on) {
      channel.config().setAutoRead(on);
    }
  }

  /** TCP makes the sender wait instead. */
  @Override
  public int receiveBufferBytes() {
    return Integer.MAX_VALUE;
  }

  @Override
  void listen(PacketReader packets) {
    reader = packets;
    reading(true);
  }

  @Override
  public void mute() {
    reader = null;
    closed = true;
  }

  @Override
  public void close() {
    closed = true;
    flush();
    channel.close();
  }

  private final class Handler extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      ByteBuf bytes = (ByteBuf) message;
      try {
        if (reader != null) {
          reader.bytes(bytes);
        }
      } finally {
        bytes.release();
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      context.executor().schedule(this::reportBreak, EXPLANATION_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void reportBreak() {
      if (!closed) {
        loop.fail(
            new RunFailedException(
                "The connection that carries samples to and from the " + peer.label() + " broke."));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable e) {
      reader = null;
      if (e instanceof IOException) {
        channel.close();
      } else if (e instanceof BadPacketException) {
        loop.fail(
            new RunFailedException(
                "The "
                    + peer.label()
                    + " sent "
                    + e.getMessage()
                    + ", which does not belong in the stream.",
                e));
      } else {
        loop.fail(e);
      }
    }
  }
}
