package backchannel.transport.wire;

import backchannel.experiment.Experiment;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Port;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A port that carries slots as VITA 49 packets over a connection, on the data loop. */
public final class SamplePort implements Port {
  private static final int MOST_OPEN_SLOTS = 1 << 14;

  private final Experiment.Stream stream;
  private final StreamFormat format;
  private final Connection connection;
  private final Packets packets;
  private final HeaderLog headersOut;
  private final HeaderLog headersIn;
  private final SampleWriter writer;
  private final List<SampleWriter> writers = new ArrayList<>();
  private final List<SlotAssembler> assemblers = new CopyOnWriteArrayList<>();
  private @Nullable PacketReader reader;
  private boolean unflushed;
  private boolean stopped;
  private long sentAtStop;

  public SamplePort(
      Experiment.Stream stream,
      StreamFormat format,
      Connection connection,
      int packetSamples,
      Hop out,
      HeaderLog headersOut,
      HeaderLog headersIn) {
    this.headersIn = headersIn;
    this.headersOut = headersOut;
    this.stream = stream;
    this.format = format;
    this.connection = connection;
    packets = new Packets(format.slotSamples(), packetSamples, format.headers());
    writer = new SampleWriter(out, packets, headersOut, this::write);
    writers.add(writer);
  }

  /** Takes the slots of a further stream to send, which have no headers. */
  public SlotSink output(Hop out) {
    writers.add(new SampleWriter(out, packets, new HeaderLog(1), this::write));
    return writers.get(writers.size() - 1);
  }

  @Override
  public SlotSink output() {
    return writer;
  }

  @Override
  public HeaderLog headersOut() {
    return headersOut;
  }

  @Override
  public HeaderLog headersIn() {
    return headersIn;
  }

  /** Gives the slots of a stream to {@code sink}. Only the first that it listens to has headers. */
  public void listen(Hop in, Clock clock, SlotSink sink) {
    SlotAssembler assembler = new SlotAssembler(packets, reorderWindow(), clock, sink);
    assemblers.add(assembler);
    if (reader == null) {
      reader = new PacketReader(in, packets, headersIn, assembler);
      connection.listen(reader);
    } else {
      reader.add(in, new HeaderLog(1), assembler);
    }
  }

  private SlotAssembler.ReorderWindow reorderWindow() {

    if (!stream.datagrams()) {
      return SlotAssembler.ReorderWindow.NONE;
    }
    // Waiting in order holds up later slots, and the four hops of a loop share one margin.
    long nanos = stream.marginNanos() / (format.ordered() ? 4 : 2);
    int slots = (int) Math.min(MOST_OPEN_SLOTS, 16 + 2 * nanos / format.slotNanos());
    return new SlotAssembler.ReorderWindow(slots, nanos, format.ordered());
  }

  private void write(byte[] packet, int length) {
    if (!stopped) {
      connection.write(packet, length);
      unflushed = true;
    }
  }

  @Override
  public void flush() {
    if (unflushed) {
      unflushed = false;
      connection.flush();
    }
  }

  @Override
  public boolean writable() {
    return connection.writable();
  }

  @Override
  public void reading(boolean on) {
    connection.reading(on);
  }

  /** Sends nothing more, but goes on counting what arrives. */
  public void stop() {
    flush();
    stopped = true;
    sentAtStop = writers.stream().mapToLong(SampleWriter::packetsSent).sum();
  }

  /** Packets sent before {@link #stop} less packets received. Over all ports, that is the loss. */
  public long packetBalance() {
    return sentAtStop - assemblers.stream().mapToLong(SlotAssembler::packetsReceived).sum();
  }

  /** The packets missed so far, judged by the gaps that they left. Any thread may ask. */
  public long packetsMissing() {
    return assemblers.stream().mapToLong(SlotAssembler::packetsMissing).sum();
  }

  /** How long packets that were sent may still be on their way. */
  public long settleNanos() {
    return stream.datagrams() ? Math.min(1_000_000_000, stream.marginNanos()) + 100_000_000 : 0;
  }
}
