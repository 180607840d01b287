package backchannel.emulator.coordinator;

import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.waveform.Waveforms;
import java.util.List;
import java.util.function.LongSupplier;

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
  private static final long WINDOW_NANOS = 250 * MILLIS;

  /** The compilers have done their job once the three together take less of a core than this. */
  private static final double QUIET_SHARE = 0.2;

  /** Above this rate a stream needs the best code that the compiler can make. */
  private static final double FAST_SAMPLE_RATE = 3e6;

  /** So does a run on the virtual clock that is long enough to be a measurement of speed. */
  private static final long LONG_RUN_FRAMES = 20_000;

  /** On a slow or busy machine a decoder may wait for the compiler for many seconds. */
  private static final long LONGEST_NANOS = 30_000 * MILLIS;

  private final LinkDesign link;
  private final double leastSpeed;
  private final double ampleSpeed;
  private final long usualNanos;

  private long windowNanos;
  private long windowGroups;
  private long windowCompilerMillis;
  private int quietWindows;

  /**
   * Lasts until it has an ample speed, in samples a second, or the compilers are quiet, or the
   * usual time has passed and it has the least speed.
   */
  private WarmUp(LinkDesign link, double leastSpeed, double ampleSpeed, long usualMillis) {
    this.link = link;
    this.leastSpeed = leastSpeed;
    this.ampleSpeed = ampleSpeed;
    usualNanos = usualMillis * MILLIS;
  }

  /** The warm-ups for a link. {@code again} is for JVMs that have made a run already. */
  static List<WarmUp> of(LinkDesign link, boolean again) {
    double any = Double.POSITIVE_INFINITY;
    LinkDesign flatOut = variant(link, Experiment.ClockKind.VIRTUAL, 1);
    if (!link.experiment().stream().realtime()) {
      return again || link.air().frameLimit() <= LONG_RUN_FRAMES
          ? List.of()
          // What was compiled for the first has not seen a stream begin, and is then made again.
          : List.of(new WarmUp(flatOut, 0, any, 3000), new WarmUp(flatOut, 0, any, 3000));
    }
    double rate = link.experiment().stream().sampleRate();
    boolean fast = rate > FAST_SAMPLE_RATE;
    // A method is compiled after so many calls, so a slow stream is ready sooner if it is hurried.
    WarmUp paced =
        new WarmUp(variant(link, Experiment.ClockKind.REALTIME, fast ? 1 : 2), 0, any, 2500);
    if (again) {
      return List.of(paced);
    }
    WarmUp locked = new WarmUp(flatOut, rate, fast ? any : 3 * rate, 8000);
    // The adaptive schedule waits for code that is still cold, so only its latency is at stake.
    if (!fast && link.air().schedule().waitsForAnswers() && link.air().outside().isEmpty()) {
      return List.of(locked);
    }
    return link.experiment().outsideMedia() > 0 && Waveforms.hasPilots(link.experiment())
        ? List.of(new WarmUp(drowned(flatOut), 0, 3 * rate, 2000), locked, paced)
        : List.of(locked, paced);
  }

  /**
   * A link on which both ends search for ever. In the emulator they lock at once, but an outside
   * medium keeps them searching while its samples keep coming.
   */
  private static LinkDesign drowned(LinkDesign link) {
    return LinkDesign.of(
        Sounding.plain(link.experiment(), link.air().schedule().turns())
            .with("forward.esn0_db", (double) Experiment.MIN_SNR_DB)
            .with("feedback.noise_variance", 1.0));
  }

  LinkDesign link() {
    return link;
  }

  /** Whether it has been enough, with that many groups counted in that time. */
  boolean enough(long groups, long nanos, LongSupplier compilerMillis) {
    long spanNanos = nanos - windowNanos;
    if (spanNanos < WINDOW_NANOS) {
      return false;
    }
    double samples =
        (double) (groups - windowGroups)
            * link.air().schedule().sequence().slots()
            * link.air().waveform().slotSamples()
            / link.air().schedule().turns().forward().share();
    long compiled = compilerMillis.getAsLong();
    boolean quiet =
        samples > 0 && (compiled - windowCompilerMillis) * MILLIS < QUIET_SHARE * spanNanos;
    quietWindows = quiet ? quietWindows + 1 : 0;
    windowNanos = nanos;
    windowGroups = groups;
    windowCompilerMillis = compiled;
    double speed = 1e9 * samples / spanNanos;
    // A method's time counts only when it is finished, which may take more than one window.
    return quietWindows >= 2
        || speed >= (nanos < usualNanos ? ampleSpeed : leastSpeed)
        || nanos >= LONGEST_NANOS;
  }

  /** The same codes over TCP and the emulator's own medium, with no long waits and no stop. */
  private static LinkDesign variant(LinkDesign link, Experiment.ClockKind clock, double haste) {
    Experiment real = link.experiment();
    double rate =
        Math.max(
            haste * real.stream().sampleRate(),
            Math.min(1e6, LEAST_SLOTS_A_SECOND * link.air().waveform().slotSamples()));
    double speedUp = rate / real.stream().sampleRate();
    long marginNanos =
        clock == Experiment.ClockKind.VIRTUAL
            ? (long) (1e9 * Math.min(64L * link.air().waveform().slotSamples(), 100_000) / rate)
            : Math.min(LONGEST_MARGIN_NANOS, real.stream().marginNanos());
    Experiment keys =
        real.withSeed(real.seed() ^ 1)
            .with("stream.clock", clock)
            .with("stream.sample_rate", rate)
            .with("stream.margin", marginNanos)
            .with("stream.turn", null)
            .with("stream.guard", Math.min(LONGEST_DELAY_NANOS, real.stream().guardNanos()))
            .with("stream.transport", Experiment.Transport.TCP)
            .withStop(Experiment.Stop.NEVER);
    for (var way : real.directions().entrySet()) {
      String section = way.getKey().key();
      Direction given = way.getValue();
      keys =
          keys.with(section + ".delay", Math.min(LONGEST_DELAY_NANOS, given.delayNanos()))
              .with(section + ".jitter", Math.min(LONGEST_DELAY_NANOS, given.jitterNanos()))
              .with(section + ".impairments", given.impairments().spedUp(speedUp))
              .with(section + ".medium", Direction.Medium.MODEL);
    }
    return link.with(keys);
  }
}
