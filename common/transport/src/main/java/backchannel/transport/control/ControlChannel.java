package backchannel.transport.control;

import backchannel.phy.slot.Clock;
import backchannel.transport.wire.Sockets;
import com.fasterxml.jackson.core.JacksonException;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One side of a control connection. A frame is a 32-bit length, a byte that gives its kind, and a
 * body. Once the peer is trusted, the channel pings it, which tracks its clock and shows each that
 * the other is alive.
 */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
public final class ControlChannel extends SimpleChannelInboundHandler<ByteBuf> {
  static final int MOST_BYTES_UNTRUSTED = 4096;

  /** Room for an experiment that holds the largest matrix. */
  static final int MOST_BYTES = 10 << 20;

  private static final int MOST_JOURNAL_BYTES = 4096 * JournalBuffer.ENTRY_BYTES;
  private static final long PING_MILLIS = 100;
  private static final int SILENT_PINGS = 25;
  private static final int QUICK_PINGS = 8;

  private static final byte MESSAGE = 'M';
  private static final byte JOURNAL = 'J';
  private static final byte PING = '?';
  private static final byte PONG = '!';

  /** Hears the peer, on the control thread, and must not block. */
  public interface Listener {
    void message(Message message);

    /** Takes entries for {@link JournalBuffer#replay}, lent for this call. */
    default void journal(ByteBuf entries) {
      throw new CorruptedFrameException("a journal");
    }

    /** Called once. {@code how} completes a sentence whose subject is the peer. */
    void closed(String how);
  }

  private final Channel channel;
  private final Clock clock;
  private final ClockTracker peerClock = new ClockTracker();
  private final Framing framing = new Framing();
  private Listener listener;
  private boolean trusted;
  private boolean closed;
  private int silentPings;
  private final AtomicLong pongs = new AtomicLong();

  /** Takes over the channel. */
  public ControlChannel(Channel channel, Clock clock, Listener listener) {
    this.channel = channel;
    this.clock = clock;
    this.listener = listener;
    channel.pipeline().addLast(framing, this);
  }

  public Channel channel() {
    return channel;
  }

  /** How many pings the peer has answered. Any thread may ask. */
  public long answers() {
    return pongs.get();
  }

  public ClockTracker peerClock() {
    return peerClock;
  }

  /**
   * The peer has proved the token: lifts the limits, and starts to watch for silence. For the
   * control thread.
   *
   * @param pings whether this is the side that pings
   */
  public void trust(Listener next, boolean pings) {
    listener = next;
    trusted = true;
    // Silence is counted in pings, not on a clock, so a pause of this process blames no peer.
    Future<?> watches =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(() -> watch(pings), 0, PING_MILLIS, TimeUnit.MILLISECONDS);
    channel.closeFuture().addListener(done -> watches.cancel(false));
  }

  private void watch(boolean pings) {
    if (++silentPings > SILENT_PINGS) {
      close("has been silent for 2.5 s: it is frozen, or the network is split");
    } else if (pings) {
      ping();
    }
  }

  private void ping() {
    write(frame(PING, Long.BYTES).writeLong(clock.nanos()));
  }

  /** Sends a message, from any thread. */
  public ChannelFuture send(Message message) {
    return write(frame(message));
  }

  /** Sends the one message that opens a data connection. */
  public static void sendOnce(Channel channel, Message message) {
    channel.writeAndFlush(frame(message));
  }

  /** Sends a last message, and closes once the peer has, or after a second. */
  public void sendLast(Message message) {
    send(message);
    // Closing with unread bytes resets the connection, which could lose the message.
    channel.eventLoop().schedule(() -> channel.close(), 1, TimeUnit.SECONDS);
  }

  /** Sends what the journal holds. For the control thread. */
  public void send(JournalBuffer journal) {
    for (int pending = journal.pendingBytes(); pending > 0; pending -= MOST_JOURNAL_BYTES) {
      int bytes = Math.min(pending, MOST_JOURNAL_BYTES);
      ByteBuf frame = frame(JOURNAL, bytes);
      journal.drain(frame, bytes);
      write(frame);
    }
  }

  /** Leaves the channel open for other use, and says nothing more of it. For the control thread. */
  public Channel release() {
    closed = true;
    channel.pipeline().remove(this).remove(framing);
    return channel;
  }

  /**
   * Closes the connection, and tells the listener how the peer caused that. For the control thread.
   */
  public void close(String how) {
    if (!closed) {
      closed = true;
      listener.closed(how);
      channel.close();
    }
  }

  private static ByteBuf frame(Message message) {
    byte[] json = MessageCodec.encode(message);
    return frame(MESSAGE, json.length).writeBytes(json);
  }

  private static ByteBuf frame(byte kind, int bodyBytes) {
    return Sockets.ALLOCATOR
        .directBuffer(Integer.BYTES + 1 + bodyBytes)
        .writeInt(1 + bodyBytes)
        .writeByte(kind);
  }

  private ChannelFuture write(ByteBuf frame) {
    return channel.writeAndFlush(frame).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
  }

  /** Cuts the stream into frames, which must be short until the peer is trusted. */
  private final class Framing extends LengthFieldBasedFrameDecoder {
    Framing() {
      super(Integer.BYTES + MOST_BYTES, 0, Integer.BYTES, 0, Integer.BYTES);
    }

    @Override
    protected long getUnadjustedFrameLength(ByteBuf in, int at, int bytes, ByteOrder order) {
      long length = super.getUnadjustedFrameLength(in, at, bytes, order);
      if (!trusted && length > MOST_BYTES_UNTRUSTED) {
        throw new CorruptedFrameException("a frame of " + length + " bytes");
      }
      return length;
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) throws IOException {
    if (!closed) {
      take(frame.readByte(), frame);
    }
  }

  /** Part of a long frame shows the peer alive too. */
  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    silentPings = 0;
  }

  private void take(byte kind, ByteBuf body) throws IOException {
    if (kind == MESSAGE) {
      listener.message(MessageCodec.decode(body));
    } else if (trusted
        && kind == JOURNAL
        && body.readableBytes() % JournalBuffer.ENTRY_BYTES == 0) {
      listener.journal(body);
    } else if (trusted && kind == PING && body.readableBytes() == Long.BYTES) {
      if (channel.isWritable()) {
        write(frame(PONG, 2 * Long.BYTES).writeLong(body.readLong()).writeLong(clock.nanos()));
      }
    } else if (trusted && kind == PONG && body.readableBytes() == 2 * Long.BYTES) {
      peerClock.ping(body.readLong(), body.readLong(), clock.nanos());
      if (pongs.incrementAndGet() < QUICK_PINGS) {
        ping();
      }
    } else {
      throw new CorruptedFrameException("a frame of kind " + kind);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    close("went away");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable e) {
    boolean gone = e instanceof IOException && !(e instanceof JacksonException);
    close(gone ? "went away" : "sent something that is not backchannel's protocol");
  }
}
