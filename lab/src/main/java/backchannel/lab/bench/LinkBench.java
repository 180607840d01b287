package backchannel.lab.bench;

import backchannel.experiment.result.Count;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the limits of the default experiment on the fixed schedule. */
final class LinkBench {
  /** A setting is sustained if no more than this share of the feedback is late. */
  private static final double MOST_LATE = 0.001;

  private static final double LONGEST_MARGIN_MICROS = 2e6;
  private static final double DEFAULT_RATE = 1e6;
  private static final double LEAST_RATE = 1e5;
  private static final int RATE_TRIALS = 4;

  private static final String FIXED = "stream.schedule=fixed";

  /** The virtual clock may run 600,000 samples ahead of its feedback, which hides the network. */
  private static final String WIDE_WINDOW = "stream.margin=600ms";

  private final Trials trials;
  private final Consumer<String> notes;

  LinkBench(Trials trials) {
    this.trials = trials;
    notes = trials.notes();
  }

  private Outcome run(String... settings) {
    return trials.run(Stream.concat(Stream.of(FIXED), Stream.of(settings)).toList());
  }

  Throughput flatOut() {
    return new Throughput(trials, List.of(FIXED, WIDE_WINDOW));
  }

  /** The highest rate that held in real time, by bisection below the virtual clock's; or null. */
  @Nullable Double realtimeRate(double virtualRate) {
    Double held = null;
    double failed = virtualRate;
    for (int trial = 0; held == null ? failed > LEAST_RATE : trial < RATE_TRIALS; trial++) {
      double rate = 1e4 * Math.ceil((held == null ? 0.7 * failed : (held + failed) / 2) / 1e4);
      notes.accept(String.format("Trying %.2f MS/s in real time.", rate / 1e6));
      Result result = run("stream.sample_rate=" + rate, "stop.duration=3s").result();
      if (sustained(result, rate)) {
        held = rate;
      } else {
        failed = rate;
      }
    }
    return held;
  }

  /** The default experiment with no emulated delay, for 5000 loops. */
  Outcome loop(boolean cold) {
    if (cold) {
      flatOut().run(6e7);
    }
    notes.accept("Measuring loop latency.");
    return run("forward.delay=0", "feedback.delay=0", "stop.frames=5000");
  }

  /** The least margin that held, trying each spacing up from what the loop's latency suggests. */
  @Nullable Double leastMarginMicros(Result loop) {
    double slotMicros = loop.slots().samples();
    double expected = Objects.requireNonNull(loop.latencyUs().loop().p99());
    // Two rounds need an odd spacing, so the margin counts in pairs of slots, beyond the first
    // slot.
    for (long pairs = (long) Math.max(0, Math.ceil((expected - slotMicros) / (2 * slotMicros)));
        2 * pairs * slotMicros < LONGEST_MARGIN_MICROS;
        pairs += 1 + pairs / 2) {
      double micros = 2 * pairs * slotMicros;
      notes.accept(String.format("Trying a margin of %.1f ms.", (micros + slotMicros) / 1e3));
      if (sustained(
          run(
                  "stream.margin=" + micros + "us",
                  "forward.delay=0",
                  "feedback.delay=0",
                  "stop.frames=2000")
              .result(),
          DEFAULT_RATE)) {
        // The schedule gave the loop one slot more, which a shorter slot would not.
        return micros + slotMicros;
      }
    }
    return null;
  }

  /** An overloaded link slows down, and its feedback is then late only by the clock. */
  private static boolean sustained(Result result, double rate) {
    double allowedMicros = 1e6 * result.slots().spacing() * result.slots().samples() / rate;
    Double rareMicros = result.latencyUs().loop().p999();
    return rareMicros != null
        && rareMicros <= allowedMicros
        && Trials.rate(result) >= 0.995 * rate
        && result.count(Count.FRAMES_DROPPED) == 0
        && result.count(Count.FEEDBACK_LATE) <= MOST_LATE * result.frames();
  }
}
