package backchannel.emulator.session;

import backchannel.link.Link;
import backchannel.link.experiment.Direction;
import backchannel.link.experiment.Experiment;
import java.util.List;

/**
 * A stream that is run and thrown away, so that all three JVMs have compiled every hot path before
 * the clock starts. Cold vector code is some 200 times slower, and would make the first feedback
 * late. The first rehearsal runs flat out, and the second on the wall clock, whose code differs.
 *
 * @param slots after how many it is enough, once the least time has passed
 */
record Rehearsal(Link link, long slots, long leastNanos, long mostNanos) {
  private static final long LONGEST_DELAY_NANOS = 1_000_000;
  private static final long LONGEST_MARGIN_NANOS = 20_000_000;
  private static final double LEAST_SLOTS_A_SECOND = 800;
  private static final long SECOND = 1_000_000_000;

  /** The rehearsals for a link. {@code again} is for JVMs that have run one like it. */
  static List<Rehearsal> of(Link link, boolean again) {
    // A fast stream needs the best code that the compiler can make; a slow one can wait for it.
    boolean fast =
        link.realtime()
            ? link.experiment().stream().sampleRate() > 3e6
            : link.frameLimit() > 20_000;
    Rehearsal flatOut =
        new Rehearsal(
            variant(link, Experiment.ClockKind.VIRTUAL),
            Long.getLong("r.slots", fast ? 60_000 : 12_000),
            0,
            Long.getLong("r.ms", fast ? 6000 : 2500) * SECOND / 1000);
    if (!link.realtime()) {
      return again ? List.of() : List.of(flatOut);
    }
    long pacedNanos = Long.getLong("r.paced", fast ? 1500 : 500) * SECOND / 1000;
    Rehearsal paced =
        new Rehearsal(variant(link, Experiment.ClockKind.REALTIME), 0, pacedNanos, pacedNanos);
    return again ? List.of(paced) : List.of(flatOut, paced);
  }

  /** Whether this much has been enough. */
  boolean enough(long groups, long nanos) {
    return nanos >= mostNanos
        || (nanos >= leastNanos && groups * link.schedule().rounds() >= slots);
  }

  /** The same codes over TCP and the emulator's own medium, with no long waits and no stop. */
  private static Link variant(Link link, Experiment.ClockKind clock) {
    Experiment real = link.experiment();
    double rate =
        Math.max(
            real.stream().sampleRate(),
            Math.min(1e6, LEAST_SLOTS_A_SECOND * link.waveform().slotSamples()));
    long marginNanos =
        clock == Experiment.ClockKind.VIRTUAL
            ? (long) (1e9 * Math.min(64L * link.waveform().slotSamples(), 100_000) / rate)
            : Math.min(LONGEST_MARGIN_NANOS, real.stream().marginNanos());
    return link.with(
        new Experiment(
            real.seed() ^ 1,
            real.outer(),
            real.modulation(),
            real.inner(),
            new Experiment.Forward(
                real.forward().ebn0Db(),
                real.forward().esn0Db(),
                shortened(real.forward().direction())),
            new Experiment.Feedback(
                real.feedback().noiseVariance(),
                real.feedback().snrDb(),
                shortened(real.feedback().direction())),
            new Experiment.Stream(clock, rate, marginNanos, Experiment.Transport.TCP),
            real.waveform(),
            Experiment.Stop.NEVER));
  }

  private static Direction shortened(Direction real) {
    return new Direction(
        Math.min(LONGEST_DELAY_NANOS, real.delayNanos()),
        Math.min(LONGEST_DELAY_NANOS, real.jitterNanos()),
        real.loss(),
        real.impairments(),
        null);
  }
}
