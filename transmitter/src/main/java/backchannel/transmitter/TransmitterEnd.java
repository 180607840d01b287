package backchannel.transmitter;

import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.RunFailedException;
import backchannel.link.SlotSink;
import backchannel.link.control.Message;
import backchannel.link.end.End;
import backchannel.link.payload.TestBits;
import backchannel.link.tuning.LinkHistory;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The transmitter on a live link: it sends each slot when its clock says so. */
public final class TransmitterEnd implements End {
  /** Time to make the first frame before it is due. */
  private static final long LEAD_NANOS = 5_000_000;

  /** Slots shorter than this leave several at a time, since a wake-up costs more than a slot. */
  private static final long BURST_NANOS = 500_000;

  /** The most that is sent before the feedback is read again. */
  private static final int MOST_BURST_SAMPLES = 1 << 15;

  private final @Nullable FileSource file;

  /** Sends that file, or test bits if it is null. */
  public TransmitterEnd(@Nullable Path send) {
    file = send == null ? null : new FileSource(send);
  }

  @Override
  public Role role() {
    return Role.TRANSMITTER;
  }

  @Override
  public boolean hasFile() {
    return file != null;
  }

  @Override
  public long fileBytes() {
    return file == null ? 0 : file.bytes();
  }

  @Override
  public Work prepare(Setting setting) {
    return new Pacer(
        setting, file == null || setting.fileBytes() == null ? null : file.over(setting.link()));
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private static final class Pacer implements Work {
    private final Setting setting;
    private final FileSource.@Nullable Transfer transfer;
    private final Transmitter transmitter;
    private final boolean realtime;
    private final int burst;
    private final int longestBurst;
    private boolean started;

    Pacer(Setting setting, FileSource.@Nullable Transfer transfer) {
      this.setting = setting;
      this.transfer = transfer;
      Link link = setting.link();
      transmitter =
          new Transmitter(
              link,
              transfer != null ? transfer : new TestBits(link.experiment().seed()),
              setting.clock(),
              setting.journal(),
              setting.port().output());
      realtime = link.realtime();
      long burstNanos = Math.min(BURST_NANOS, link.experiment().stream().marginNanos() / 8);
      burst = 1 + (int) (burstNanos / link.schedule().slotNanos());
      longestBurst = 1 + MOST_BURST_SAMPLES / link.waveform().slotSamples();
    }

    @Override
    public SlotSink input() {
      return transmitter.feedback();
    }

    @Override
    public LinkHistory links() {
      return transmitter.links();
    }

    @Override
    public void start() {
      transmitter.start(setting.clock().nanos() + LEAD_NANOS);
      started = true;
    }

    @Override
    public long work() {
      if (!started) {
        return IDLE;
      }
      int sent = 0;
      if (nanosUntil(burst) <= 0) {
        for (; sent < longestBurst && nanosUntil(1) <= 0; sent++) {
          transmitter.send();
        }
      }
      setting.port().flush();
      transmitter.prepare();
      return nanosUntil(burst);
    }

    /** The time until that many slots can leave. */
    private long nanosUntil(int slots) {
      if (!setting.port().writable()) {
        return IDLE;
      }
      if (realtime) {
        return transmitter.dueNanos(transmitter.nextSlot() + slots - 1) - setting.clock().nanos();
      }
      return transmitter.answered() ? 0 : IDLE;
    }

    @Override
    public void judge(Message.Judged judged) {
      transfer().judge(judged.verdicts());
    }

    @Override
    public String concludeFile(@Nullable String unused) {
      return transfer().sha256();
    }

    private FileSource.Transfer transfer() {
      if (transfer == null) {
        throw new RunFailedException("The channel asked about a file, but none is being sent.");
      }
      return transfer;
    }
  }
}
