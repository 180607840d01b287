package backchannel.transport.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.signal.Resampler;
import backchannel.experiment.Direction;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.SentSignal;
import backchannel.phy.slot.AirTime;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Turn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * An end's radio in half duplex, on a fake clock. On the air a cycle is 8 slots forward, a guard, 5
 * slots of feedback and a guard. The stream's samples spell their own numbers.
 */
class TurnTakingTest {
  private static final double RATE = 2e5;
  private static final int SLOT = 500;
  private static final int CYCLE = 15 * SLOT;
  private static final int ADVANCE = 20;
  private static final int EDGE = 20;
  private static final int BUFFER = 400;
  private static final long MILLIS = 1_000_000;

  /** How much faster the transmitter's crystal runs than that of the receiver. */
  private static final double OFFSET = 200e-6;

  /** In its own turn the radio hears this, and for some samples after it. */
  private static final float LEAK = 1;

  private static final int LEAK_DELAY = 100;
  private static final float NOISE = 0.01f;
  private static final float FAR = 0.1f;

  private final float[] slot = new float[2 * SLOT];
  private long nanos = MILLIS;
  private LinkDirection out;
  private FakeOutput radio;
  private Playout playout;
  private Capture capture;
  private long read;
  private long firstRead;
  private long given;
  private boolean started;
  private boolean locked = true;
  private long stalledUntil;
  private float loudest;
  private long farSamplesBlanked;

  /** The radio's time at which the forward stream begins on the air. */
  private double origin = Double.POSITIVE_INFINITY;

  private void start(LinkDirection sends, boolean timestamps) {
    out = sends;
    boolean leads = out == LinkDirection.FORWARD;
    radio = new FakeOutput(timestamps, BUFFER, RATE, 9, () -> nanos, this::pass);
    AirTime air = new AirTime(new Turn(15, 0, 8), new Turn(15, 9 - ADVANCE + 15, 5), ADVANCE, EDGE);
    Duplexer duplexer =
        new TurnSwitch(air, out, leads ? LinkDirection.FEEDBACK : LinkDirection.FORWARD, SLOT);
    Direction keys =
        Experiments.of(
                "forward={medium: radio, carrier_hz: 1e9, level_db: 0, tx: {device: a, gain_db: 0}, rx: {device: b, gain_db: 0}}")
            .forward()
            .direction();
    Playout.Timing timing = leads ? Playout.Timing.OWN : Playout.Timing.TIMESTAMPS;
    Playout.Plan plan = new Playout.Plan(keys, RATE, SLOT, timing, BUFFER, (long) ADVANCE * SLOT);
    playout = new Playout(radio, plan, duplexer, () -> nanos);
    capture = new Capture(new Input(), RATE, SLOT, 2 * ADVANCE, duplexer, () -> nanos);
    capture.activate();
    while (!playout.ready() || !capture.ready()) {
      pass(playout.step());
    }
    capture.start();
    started = true;
    if (leads) {
      // The first slot is due a lead and a buffer before its time.
      origin = playout.dueNanos(0) * RATE / 1e9 + 0.01 * RATE + BUFFER;
    } else {
      origin = (double) read + 1234.5;
    }
    firstRead = read;
  }

  /** The forward stream's time at a time of the radio. */
  private double airTime(double time) {
    return (time - origin) * (out == LinkDirection.FORWARD ? 1 : 1 + OFFSET);
  }

  /** Whether a direction may be on the air then, give or take so many samples. */
  private boolean inTurn(LinkDirection direction, double time, int slack) {
    int first = direction == LinkDirection.FORWARD ? 0 : 9 * SLOT;
    int length = (direction == LinkDirection.FORWARD ? 8 : 5) * SLOT;
    double since = airTime(time) - first + slack;
    return since >= 0 && since % CYCLE < length + 2 * slack;
  }

  private boolean farSends(double time) {
    return inTurn(
        out == LinkDirection.FORWARD ? LinkDirection.FEEDBACK : LinkDirection.FORWARD, time, 0);
  }

  private final class Input implements RadioInput {
    @Override
    public int read(float[] samples, long timeoutNanos) {
      for (int i = 0; i < BUFFER; i++, read++) {
        boolean leaks =
            radio.keyed.get((int) read) || radio.keyed.get((int) Math.max(0, read - LEAK_DELAY));
        samples[2 * i] = leaks ? LEAK : farSends((double) read) ? FAR : 0;
        samples[2 * i + 1] = read % 2 == 0 ? NOISE : -NOISE;
      }
      return BUFFER;
    }

    @Override
    public long readTime() {
      return radio.timestamps ? FakeOutput.EPOCH + read - BUFFER : NO_TIME;
    }

    @Override
    public String hardware() {
      return "fake";
    }

    @Override
    public double gainDb() {
      return 0;
    }

    @Override
    public int bufferSamples() {
      return BUFFER;
    }

    @Override
    public void activate() {}

    @Override
    public void deactivate() {}
  }

  private final SlotSink demodulator =
      new SlotSink() {
        @Override
        public void slot(long index, float[] samples) {
          for (int i = 0; i < SLOT; i++) {
            loudest = Math.max(loudest, samples[2 * i]);
            boolean far = farSends((double) (firstRead + index * SLOT + i));
            farSamplesBlanked += far && samples[2 * i] != FAR ? 1 : 0;
          }
        }

        @Override
        public void lost(long index) {
          throw new AssertionError("Block " + index + " was lost");
        }
      };

  /** Lets time pass for the thread that reads, and for the data loop. */
  private void pass(long duration) {
    for (long end = nanos + duration; ; nanos = Math.min(end, nanos + 250_000)) {
      while (read + BUFFER <= radio.played()) {
        capture.step();
      }
      while (started && nanos >= stalledUntil && (capture.deliver(demodulator) || due())) {
        if (due()) {
          give();
        }
      }
      if (nanos == end) {
        return;
      }
    }
  }

  private boolean due() {
    return out == LinkDirection.FORWARD
        ? playout.dueNanos(given) <= nanos
        : airTime((double) read) >= (double) ((given + 1) * SLOT);
  }

  private void give() {
    for (int i = 0; i < SLOT; i++) {
      slot[2 * i] = (given * SLOT + i) / 1e7f;
      slot[2 * i + 1] = 0.5f;
    }
    playout.slot(given, slot);
    if (out == LinkDirection.FEEDBACK && locked && given % 15 < 8) {
      double sample = origin - (double) firstRead + (double) (given * SLOT) / (1 + OFFSET);
      playout.place((double) ((given - ADVANCE) * SLOT), capture.timeOf(sample));
    }
    given++;
  }

  private void run(double seconds) {
    for (long end = nanos + (long) (1e9 * seconds); nanos < end; ) {
      pass(playout.step());
    }
  }

  /** The samples that the radio was given for so many of the last seconds. */
  private int keyedLately(double seconds) {
    int now = (int) radio.played();
    return radio.keyed.get(now - (int) (seconds * RATE), now).cardinality();
  }

  private void assertEverySampleHadItsTime() {
    int lag = out == LinkDirection.FORWARD ? 0 : ADVANCE * SLOT;
    double worst = 0;
    for (int n = radio.keyed.nextSetBit(0); n >= 0; n = radio.keyed.nextSetBit(n + 1)) {
      if (!inTurn(out, n, EDGE + Resampler.REACH + 2)) {
        throw new AssertionError("On the air at " + airTime(n) % CYCLE + " of the cycle");
      }
      double spelt = 0.5e7 * radio.air[2 * n] / radio.air[2 * n + 1];
      worst = Math.max(worst, Math.abs(spelt + lag - airTime(n)));
    }
    assertThat(worst).isLessThan(2);
  }

  private RadioReport.Sent report() {
    return playout.report(SentSignal.NONE);
  }

  @ParameterizedTest
  @EnumSource
  void anEndSendsAWholeBurstInEachOfItsTurnsAndNothingElse(LinkDirection sends) {
    start(sends, true);
    assertThat(radio.keyed.isEmpty()).isTrue();
    run(4);

    assertEverySampleHadItsTime();
    int burst = (sends == LinkDirection.FORWARD ? 8 : 5) * SLOT + 2 * (EDGE + Resampler.REACH);
    assertThat(keyedLately(3) / 80.0).isCloseTo(burst, within(1.5));
    assertThat(radio.burstsRunDry).isZero();
    assertThat(report().underflows() + report().lateBursts()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void anEndHearsAllOfTheOtherAndNothingOfItself(LinkDirection sends) {
    start(sends, true);
    run(2);

    assertThat(loudest).isEqualTo(FAR);
    assertThat(farSamplesBlanked).isZero();
    RadioReport.Received heard = capture.report();
    assertThat(heard.clippedSamples()).isZero();
    assertThat(heard.energy() / heard.samples())
        .isCloseTo(FAR * FAR + NOISE * NOISE, withinPercentage(1));
  }

  @ParameterizedTest
  @EnumSource
  void whatAStallMadeLateIsDroppedAndCounted(LinkDirection sends) {
    start(sends, true);
    run(0.5);
    for (int stall = 0; stall < 3; stall++) {
      stalledUntil = nanos + 110 * MILLIS;
      run(0.31);
      // Now the whole process.
      nanos += 110 * MILLIS;
      run(0.31);
    }
    run(0.5);

    assertEverySampleHadItsTime();
    assertThat(report().lateBursts()).isEqualTo(6);
    assertThat(keyedLately(0.3)).isGreaterThan(8 * 5 * SLOT);
    assertThat(loudest).isEqualTo(FAR);
  }

  @Test
  void theReceiverIsSilentUntilItHasLockedAndOnceItHasLongLostTheLock() {
    locked = false;
    start(LinkDirection.FEEDBACK, true);
    run(1.7);
    assertThat(radio.keyed.isEmpty()).isTrue();
    RadioReport.Received heard = capture.report();
    assertThat(heard.energy() / heard.samples())
        .isCloseTo(FAR * FAR + NOISE * NOISE, withinPercentage(2));

    for (int locks = 0; locks < 2; locks++) {
      locked = true;
      run(0.5);
      locked = false;
      run(0.9);
      assertThat(keyedLately(1.2)).isGreaterThan(32 * 5 * SLOT);
      run(0.7);
      assertThat(keyedLately(0.5)).isZero();
    }
    assertEverySampleHadItsTime();
    assertThat(radio.burstsRunDry).isZero();
    assertThat(report().underflows() + report().lateBursts()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aFlushEndsTheBurstAndWaitsUntilItHasBeenPlayed(LinkDirection sends) {
    start(sends, true);
    run(0.5);
    while (!radio.inBurst()) {
      pass(playout.step());
    }
    started = false;
    playout.flush();
    long flushed = nanos;
    for (long wait = 0; wait >= 0; wait = playout.step()) {
      pass(wait);
    }

    assertThat(radio.inBurst()).isFalse();
    assertThat(radio.keyed.nextSetBit((int) radio.played())).isNegative();
    assertThat(nanos - flushed).isLessThan(60 * MILLIS);
  }

  @Test
  void aRadioThatTurnsOutToKeepNoTimeIsGivenNothing() {
    assertThatThrownBy(() -> start(LinkDirection.FORWARD, false))
        .hasMessageContaining("fake keeps no time while it sends");
    assertThat(radio.keyed.isEmpty()).isTrue();
    assertThatThrownBy(capture::step).hasMessageContaining("fake gives its samples no timestamps");
  }
}
