package backchannel.emulator.channel.recording;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.wire.Hop;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes tracks as SigMF. The link's thread only copies each block, and another thread writes it. A
 * block that cannot be kept becomes a gap, which the metadata marks.
 */
public final class Recorder implements AutoCloseable {
  /** A second of all four tracks at 1 MS/s. */
  private static final int BUFFER_BYTES = 32 << 20;

  private static final int SAMPLE_BYTES = 2 * Float.BYTES;

  private final Path folder;
  private final double sampleRate;
  private final int blockSamples;
  private final boolean headers;
  private final boolean mayWait;
  private final List<Tap> taps = new CopyOnWriteArrayList<>();
  private final BlockingQueue<Block> empty;
  private final BlockingQueue<Block> full;
  private final Block end = new Block(0);
  private final Thread writer;
  private final DiskReserve reserve;
  private volatile @Nullable String writeFailure;
  private boolean closed;

  private static final class Block {
    final float[] samples;
    @Nullable Tap tap;
    long index;

    Block(int count) {
      samples = new float[2 * count];
    }
  }

  /** Starts recording. Unless it {@code mayWait}, a slow disk makes gaps, and never a delay. */
  public Recorder(Path folder, double sampleRate, StreamFormat format, boolean mayWait) {
    this(folder, sampleRate, format, mayWait, Thread::new, folder.toFile()::getUsableSpace);
  }

  Recorder(
      Path folder,
      double sampleRate,
      StreamFormat format,
      boolean mayWait,
      ThreadFactory threads,
      LongSupplier freeBytes) {
    reserve = new DiskReserve(folder, freeBytes);
    this.folder = folder;
    this.sampleRate = sampleRate;
    blockSamples = format.slotSamples();
    headers = format.headers();
    this.mayWait = mayWait;
    int blocks = Math.max(8, BUFFER_BYTES / SAMPLE_BYTES / blockSamples);
    empty = new ArrayBlockingQueue<>(blocks);
    full = new ArrayBlockingQueue<>(blocks + 1);
    while (empty.size() < blocks) {
      empty.add(new Block(blockSamples));
    }
    writer = threads.newThread(this::write);
    writer.setName("recorder");
    writer.setDaemon(true);
    writer.start();
  }

  /** Makes a stage that records its blocks, after {@code delaySamples} of zeros. */
  public SlotSink tap(Hop track, long delaySamples, SlotSink next) {
    return tap(track, delaySamples, null, next);
  }

  /** Makes a stage that records what a radio sent or received. */
  public SlotSink tap(Hop track, double carrierHz, Result.Device device) {
    return tap(track, 0, new TrackMeta.Radio(carrierHz, device), SlotSink.NOWHERE);
  }

  private SlotSink tap(
      Hop track, long delaySamples, TrackMeta.@Nullable Radio radio, SlotSink next) {
    Path data = folder.resolve(track.label() + SigmfFile.DATA);
    try {
      FileChannel file =
          FileChannel.open(data, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      Tap tap = new Tap(track, new TrackMeta(blockSamples, delaySamples), radio, file, next);
      taps.add(tap);
      return tap;
    } catch (IOException e) {
      throw new BadInputException("Cannot write " + data + ": " + Failures.reason(e) + ".", e);
    }
  }

  private final class Tap implements SlotSink {
    final Hop track;
    final TrackMeta meta;
    final TrackMeta.@Nullable Radio radio;
    final FileChannel file;
    final SlotSink next;
    long blocks;

    Tap(
        Hop track,
        TrackMeta meta,
        TrackMeta.@Nullable Radio radio,
        FileChannel file,
        SlotSink next) {
      this.radio = radio;
      this.track = track;
      this.meta = meta;
      this.file = file;
      this.next = next;
    }

    @Override
    public void slot(long index, float[] samples) {
      synchronized (Recorder.this) {
        if (!closed) {
          keep(index, samples);
        }
      }
      next.slot(index, samples);
    }

    private void keep(long index, float[] samples) {
      blocks = Math.max(blocks, index + 1);
      Block block = mayWait ? take(empty) : empty.poll();
      if (block == null) {
        meta.gaps().add(index, 1);
        return;
      }
      System.arraycopy(samples, 0, block.samples, 0, block.samples.length);
      block.tap = this;
      block.index = index;
      full.add(block);
    }

    @Override
    public void lost(long index) {
      synchronized (Recorder.this) {
        if (!closed) {
          blocks = Math.max(blocks, index + 1);
          meta.lost().add(index, 1);
        }
      }
      next.lost(index);
    }

    void finish() {
      try (file) {
        ResultFolder.write(
            folder.resolve(track.label() + SigmfFile.META),
            meta.toSigmf(track, sampleRate, headers, radio));
        long bytes = meta.startOf(blocks) * SAMPLE_BYTES;
        if (file.size() < bytes) {
          file.write(ByteBuffer.allocate(1), bytes - 1);
        }
      } catch (IOException | RunFailedException e) {
        writeFailure = Failures.reason(e.getCause() == null ? e : e.getCause());
      }
    }
  }

  private static Block take(BlockingQueue<Block> queue) {
    try {
      return queue.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("The recording was interrupted.", e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The end is one particular block.
  private void write() {
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(blockSamples * SAMPLE_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values = bytes.asFloatBuffer();
    for (Block block = take(full); block != end; block = take(full)) {
      Tap tap = Objects.requireNonNull(block.tap);
      // After a failure nothing more is written, or it would take the room that was made.
      if (writeFailure == null) {
        values.put(0, block.samples);
        writeFailure = write(bytes, tap.file, tap.meta.startOf(block.index) * SAMPLE_BYTES);
      }
      if (writeFailure != null) {
        tap.meta.gaps().add(block.index, 1);
      }
      empty.add(block);
    }
  }

  /** Returns why it could not, or null. */
  private @Nullable String write(ByteBuffer bytes, FileChannel file, long position) {
    if (!reserve.allows(bytes.capacity())) {
      return "the disk is nearly full, and the rest is kept for the result";
    }
    try {
      for (bytes.clear(); bytes.hasRemaining(); ) {
        file.write(bytes, position + bytes.position());
      }
      return null;
    } catch (IOException e) {
      reserve.releaseHalf();
      return Failures.reason(e);
    }
  }

  /** The samples, over all tracks, that the link carried and the recording lacks. */
  public long gapSamples() {
    return taps.stream().mapToLong(tap -> tap.meta.gaps().size()).sum() * blockSamples;
  }

  /** What went wrong so far, if anything. */
  public List<String> warnings() {
    String failure = writeFailure;
    long missing = gapSamples();
    if (failure == null && missing == 0) {
      return List.of();
    }
    String gaps = missing + " samples are missing, in gaps that its annotations mark";
    return List.of(
        failure != null
            ? "The recording could not be written whole (" + failure + "): " + gaps + "."
            : "The disk could not keep up with the recording: "
                + gaps
                + ". Lower stream.sample_rate, or set stream.clock=virtual.");
  }

  /** Writes what is waiting, then the metadata. Later blocks pass unrecorded. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    full.add(end);
    try {
      writer.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("The recording was interrupted.", e);
    } finally {
      reserve.release();
    }
    taps.forEach(Tap::finish);
  }
}
