package backchannel.emulator.coordinator;

import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.phy.design.LinkDesign;
import java.util.List;

/**
 * A stream that is run and thrown away, so that all three JVMs have compiled every hot path before
 * the clock starts. Cold vector code is some 200 times slower, and would make the first feedback
 * late. The first warm-up runs flat out, and the second on the wall clock, whose code differs.
 */
final class WarmUp {
  private static final long LONGEST_DELAY_NANOS = 1_000_000;
  private static final long LONGEST_MARGIN_NANOS = 20_000_000;
  private static final double LEAST_SLOTS_A_SECOND = 800;
  private static final long MILLIS = 1_000_000;
  private static final long WINDOW_NANOS = 200 * MILLIS;

  /** Above this rate a stream needs the best code that the compiler can make. */
  private static final double FAST_SAMPLE_RATE = 3e6;

  /** So does a run on the virtual clock that is long enough to be a measurement of speed. */
  private static final long LONG_RUN_FRAMES = 20_000;

  private final LinkDesign link;
  private final double samplesPerSecond;
  private final long leastNanos;
  private final long mostNanos;

  private long windowNanos;
  private long windowGroups;
  private boolean fastEnough;

  /** Lasts the least time, and then until it has reached that speed or lasted the most. */
  private WarmUp(LinkDesign link, double samplesPerSecond, long leastMillis, long mostMillis) {
    this.link = link;
    this.samplesPerSecond = samplesPerSecond;
    leastNanos = leastMillis * MILLIS;
    mostNanos = mostMillis * MILLIS;
  }

  /** The warm-ups for a link. {@code again} is for JVMs that have made a run already. */
  static List<WarmUp> of(LinkDesign link, boolean again) {
    LinkDesign flatOut = variant(link, Experiment.ClockKind.VIRTUAL);
    if (!link.experiment().stream().realtime()) {
      long millis = link.air().frameLimit() > LONG_RUN_FRAMES ? 4000 : 1000;
      return again ? List.of() : List.of(new WarmUp(flatOut, 0, millis, millis));
    }
    double rate = link.experiment().stream().sampleRate();
    boolean fast = rate > FAST_SAMPLE_RATE;
    long pacedMillis = fast ? 1500 : 500;
    WarmUp paced =
        new WarmUp(variant(link, Experiment.ClockKind.REALTIME), 0, pacedMillis, pacedMillis);
    return again
        ? List.of(paced)
        : List.of(new WarmUp(flatOut, (fast ? 1.2 : 3) * rate, fast ? 5000 : 2000, 8000), paced);
  }

  LinkDesign link() {
    return link;
  }

  /** Whether it has been enough, with that many groups counted in that time. */
  boolean enough(long groups, long nanos) {
    if (nanos - windowNanos >= WINDOW_NANOS) {
      double samples =
          (double) (groups - windowGroups)
              * link.air().schedule().sequence().slots()
              * link.air().waveform().slotSamples();
      fastEnough = 1e9 * samples / (nanos - windowNanos) >= samplesPerSecond;
      windowNanos = nanos;
      windowGroups = groups;
    }
    return nanos >= mostNanos || (nanos >= leastNanos && fastEnough);
  }

  /** The same codes over TCP and the emulator's own medium, with no long waits and no stop. */
  private static LinkDesign variant(LinkDesign link, Experiment.ClockKind clock) {
    Experiment real = link.experiment();
    double rate =
        Math.max(
            real.stream().sampleRate(),
            Math.min(1e6, LEAST_SLOTS_A_SECOND * link.air().waveform().slotSamples()));
    double speedUp = rate / real.stream().sampleRate();
    long marginNanos =
        clock == Experiment.ClockKind.VIRTUAL
            ? (long) (1e9 * Math.min(64L * link.air().waveform().slotSamples(), 100_000) / rate)
            : Math.min(LONGEST_MARGIN_NANOS, real.stream().marginNanos());
    Experiment.Forward out = real.forward();
    Experiment.Feedback back = real.feedback();
    return link.with(
        real.withSeed(real.seed() ^ 1)
            .withChannel(
                new Experiment.Forward(
                    out.ebn0Db(), out.esn0Db(), shortened(out.direction(), speedUp)),
                new Experiment.Feedback(
                    back.noiseVariance(), back.snrDb(), shortened(back.direction(), speedUp)))
            .withStream(
                new Experiment.Stream(
                    clock, rate, marginNanos, Experiment.Transport.TCP, real.stream().schedule()))
            .withStop(Experiment.Stop.NEVER));
  }

  private static Direction shortened(Direction real, double speedUp) {
    return new Direction(
        Math.min(LONGEST_DELAY_NANOS, real.delayNanos()),
        Math.min(LONGEST_DELAY_NANOS, real.jitterNanos()),
        real.loss(),
        real.impairments().spedUp(speedUp),
        null);
  }
}
