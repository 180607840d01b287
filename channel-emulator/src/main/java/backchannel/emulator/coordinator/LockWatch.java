package backchannel.emulator.coordinator;

import backchannel.emulator.coordinator.count.Diagnosis;
import backchannel.emulator.coordinator.count.Receptions;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Says why an end has no lock while a real-time stream runs, and when the lock has come. */
final class LockWatch {
  /** How long a finding must stand before it is told, beyond the loop's own time for the first. */
  private static final long SETTLE_NANOS = 1_000_000_000;

  private static final long LOOK_NANOS = 100_000_000;

  /** A direction that comes and goes gets no more notes than this. The page stays up to date. */
  private static final int MAX_NOTES = 8;

  private final LinkDesign link;
  private final Receptions receptions;
  private final Consumer<String> notes;
  private final Monitor monitor;
  private final List<Watched> directions =
      List.of(new Watched(LinkDirection.FORWARD), new Watched(LinkDirection.FEEDBACK));

  private long lookNanos;
  private List<String> shown = List.of();

  /** The stream starts at {@code startNanos}. */
  LockWatch(
      LinkDesign link,
      Receptions receptions,
      Consumer<String> notes,
      Monitor monitor,
      long startNanos) {
    this.link = link;
    this.receptions = receptions;
    this.notes = notes;
    this.monitor = monitor;
    lookNanos = startNanos;
    // What an earlier stream left on the page no longer holds.
    monitor.unlocked(shown);
  }

  /** Call it many times a second. */
  void poll(long nanos) {
    if (!link.air().schedule().realtime() || nanos - lookNanos < 0) {
      return;
    }
    lookNanos = nanos + LOOK_NANOS;
    directions.forEach(direction -> direction.look(nanos));
    List<String> texts =
        directions.stream()
            .map(each -> each.told)
            .filter(Objects::nonNull)
            .map(Diagnosis::text)
            .toList();
    if (!texts.equals(shown)) {
      shown = texts;
      monitor.unlocked(texts);
    }
  }

  private final class Watched {
    private final LinkDirection direction;
    private final Set<Diagnosis.Finding> noted = EnumSet.noneOf(Diagnosis.Finding.class);
    private @Nullable Diagnosis told;
    private boolean unlocked;
    private long dueNanos;
    private int notesMade;

    Watched(LinkDirection direction) {
      this.direction = direction;
    }

    void look(long nanos) {
      Diagnosis now = Diagnosis.of(link, receptions, direction);
      if (now == null) {
        if (told != null && receptions.of(direction).locked()) {
          note("The " + told.end() + " has locked.");
        }
        told = null;
        unlocked = false;
        noted.clear();
      } else if (!unlocked) {
        unlocked = true;
        dueNanos =
            nanos + SETTLE_NANOS + link.air().format().loopBudgetNanos() + longerSearchNanos();
      } else if (nanos - dueNanos >= 0) {
        dueNanos = nanos + SETTLE_NANOS;
        boolean stands = told == null || told.finding() == now.finding();
        if (stands && noted.add(now.finding())) {
          note(now.text());
        }
        told = now;
      }
    }

    /** A stream that is on the air only in turns takes that much longer to find. */
    private long longerSearchNanos() {
      AirInterface air = link.air();
      return air.schedule()
          .dueNanos(air.waveform(direction).lockSlots() - air.waveform().lockSlots());
    }

    private void note(String text) {
      if (++notesMade <= MAX_NOTES) {
        notes.accept(
            notesMade < MAX_NOTES ? text : text + " No more is said here of this end's lock.");
      }
    }
  }
}
