package backchannel.transport.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.Direction;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.SentSignal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stream's samples spell their own numbers, so the air shows when each was played. */
class PlayoutTest {
  private static final double RATE = 1e6;
  private static final int SLOT = 2600;
  private static final long MILLIS = 1_000_000;

  private final float[] slot = new float[2 * SLOT];
  private long nanos = MILLIS;
  private FakeOutput radio;
  private Playout playout;
  private boolean follows;
  private int burst;
  private boolean giving;
  private long startNanos;
  private long given;
  private long sourceStalledUntil;

  /** The radio's crystal is 25 ppm slow, and that of a stream that it follows 25 ppm fast. */
  private void start(boolean timestamps, int buffer, boolean follow, double seconds) {
    follows = follow;
    burst = follow ? buffer : 0;
    radio =
        new FakeOutput(timestamps, buffer, RATE * (1 - 25e-6), seconds, () -> nanos, this::pass);
    Direction keys =
        Experiments.of(
                "forward={medium: radio, carrier_hz: 1e9, level_db: 0, tx: {device: a, gain_db: 0}, rx: {device: b, gain_db: 0}}")
            .forward()
            .direction();
    playout =
        new Playout(
            radio,
            new Playout.Plan(
                keys, RATE, SLOT, follow ? Playout.Timing.ARRIVALS : Playout.Timing.OWN, burst, 0),
            Duplexer.TWO_CARRIERS,
            () -> nanos);
    while (!playout.ready()) {
      pass(playout.step());
    }
    giving = true;
    startNanos = nanos;
  }

  /** Lets time pass for the data loop. */
  private void pass(long duration) {
    for (long end = nanos + duration; ; nanos = Math.min(end, nanos + 50_000)) {
      while (giving && nanos >= sourceStalledUntil && due()) {
        for (int i = 0; i < SLOT; i++) {
          slot[2 * i] = (given * SLOT + i) / 1e8f;
          slot[2 * i + 1] = 0.5f;
        }
        playout.slot(given++, slot);
        playout.paced(true);
      }
      if (nanos == end) {
        return;
      }
    }
  }

  private boolean due() {
    if (!follows) {
      return playout.dueNanos(given) <= nanos;
    }
    long heard = (long) ((nanos - startNanos) * RATE * (1 + 25e-6) / 1e9) / burst * burst;
    return heard >= (given + 1) * SLOT;
  }

  private void run(double seconds) {
    for (long end = nanos + (long) (1e9 * seconds); nanos < end; ) {
      pass(playout.step());
    }
  }

  /** For each stretch without a break, how many samples after its number a sample was played. */
  private List<Double> delays() {
    List<Double> delays = new ArrayList<>();
    double last = Double.NaN;
    for (int n = 100; n < radio.played() - 100; n += 100) {
      boolean steady = true;
      for (int k = -100; k <= 100; k += 50) {
        steady &= Math.abs(radio.air[2 * (n + k) + 1] - 0.5) < 1e-3;
      }
      double delay = steady ? n - 0.5e8 * radio.air[2 * n] / radio.air[2 * n + 1] : Double.NaN;
      // A float spells ten million to within a few tens.
      if (steady && !(Math.abs(delay - last) < 50)) {
        delays.add(delay);
      }
      last = delay;
    }
    return delays;
  }

  /** From the stream's start to the air, in milliseconds. */
  private double latencyMs(double delay) {
    return (delay / RATE * 1e9 - startNanos) / MILLIS;
  }

  private RadioReport.Sent report() {
    return playout.report(SentSignal.NONE);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 2040, false, 30",
    "false, 2040, false, 30",
    "true, 2040, true, 18",
    "false, 2040, true, 20",
    "false, 131072, false, 600",
    "false, 131072, true, 620"
  })
  void theStreamIsPlayedWithoutABreakAndSoonAfterItIsGiven(
      boolean timestamps, int buffer, boolean follow, double maxMs) {
    start(timestamps, buffer, follow, 5);
    run(3);
    assertThat(delays()).hasSize(1);
    assertThat(latencyMs(delays().get(0))).isBetween(10.0, maxMs);
    assertThat(report().underflows() + report().lateBursts()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withTimestampsStallsCostSlotsButNotTheTiming(boolean follow) {
    start(true, 2040, follow, 14);
    run(0.5);
    sourceStalledUntil = nanos + 100 * MILLIS;
    run(11);
    assertThat(report().lateBursts()).isEqualTo(1);
    assertThat(report().underflows()).isZero();
    // Now the whole process.
    nanos += 300 * MILLIS;
    run(1);
    assertThat(report().lateBursts()).isEqualTo(2);
    assertThat(report().leadNanos()).isEqualTo(10 * MILLIS);
    List<Double> delays = delays();
    assertThat(delays).hasSize(3);
    // The crystals are 50 ppm apart, which a follower takes up.
    assertThat(delays.get(2)).isCloseTo(delays.get(0), within(follow ? 50 * 12.0 : 1));
  }

  @ParameterizedTest
  @CsvSource({"false, true", "false, false", "true, true", "true, false"})
  void withoutTimestampsAnUnderflowIsCountedAndTheLeadComesBack(boolean follow, boolean reports) {
    start(false, 2040, follow, 4);
    radio.reports = reports;
    run(0.5);
    nanos += 200 * MILLIS;
    run(2);
    assertThat(report().underflows()).isEqualTo(1);
    List<Double> delays = delays();
    double shiftMs = (delays.get(delays.size() - 1) - delays.get(0)) / 1e3;
    // A leader's slots fall due later by the gap, and a follower drops what has piled up.
    assertThat(shiftMs).isCloseTo(follow ? 0 : 193, within(3.0));
    assertThat(delays).hasSizeLessThanOrEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"true, false", "true, true", "false, false", "false, true"})
  void theLeadGrowsUntilStallsThatRecurDoNoHarm(boolean timestamps, boolean follow) {
    start(timestamps, 2040, follow, 9);
    long faults = 0;
    for (int stall = 0; stall < 16; stall++) {
      faults = stall == 10 ? report().underflows() + report().lateBursts() : faults;
      run(0.45);
      sourceStalledUntil = nanos + 30 * MILLIS;
    }
    assertThat(report().underflows() + report().lateBursts()).isPositive().isEqualTo(faults);
    assertThat(report().leadNanos()).isBetween(20 * MILLIS, 60 * MILLIS);
  }

  @Test
  void nothingLeavesBeyondFullScale() {
    start(true, 2040, false, 1);
    giving = false;
    pass(playout.dueNanos(0) - nanos);
    float[] wild = {3, 0.5f, Float.NaN, -Float.MAX_VALUE, 1, -1};
    playout.slot(0, Arrays.copyOf(wild, 2 * SLOT));
    run(0.1);
    List<Float> played =
        IntStream.range(0, radio.air.length)
            .mapToObj(i -> radio.air[i])
            .filter(value -> value != 0)
            .toList();
    assertThat(played).containsExactly(1f, 0.5f, -1f, 1f, -1f);
    assertThat(report().clippedSamples()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFlushEndsOnlyWhenNothingOfTheStreamIsLeftToPlay(boolean timestamps) {
    start(timestamps, 2040, false, 2);
    run(0.2);
    giving = false;
    playout.flush();
    for (long wait = 0; wait >= 0; wait = playout.step()) {
      pass(wait);
    }
    assertThat(Arrays.copyOfRange(radio.air, 2 * (int) radio.played(), radio.air.length))
        .containsOnly(0);
  }

  @Test
  void aRadioThatOnlyTimesOutFailsTheRun() {
    start(false, 2040, false, 1);
    radio.dead = true;
    assertThatThrownBy(() -> run(3))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("fake has taken no samples for 2.0 s");
  }
}
