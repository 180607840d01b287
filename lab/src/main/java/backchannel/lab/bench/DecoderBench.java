package backchannel.lab.bench;

import backchannel.coding.OuterCode;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Times a decoder on one core, from soft bits in to information bits out. */
final class DecoderBench {
  private static final long WARM_UP_NANOS = 1_500_000_000;
  private static final long LEAST_NANOS = 1_500_000_000;
  private static final int LEAST_FRAMES = 2000;

  private record Timing(long frames, long frameErrors, long nanos) {
    double fer() {
      return (double) frameErrors / frames;
    }
  }

  private final BooleanSupplier cancelled;

  DecoderBench(BooleanSupplier cancelled) {
    this.cancelled = cancelled;
  }

  BenchResult.Decoder measure(String name, double ebn0Db) {
    OuterCode usual = LinkDesign.of(Experiments.of("outer.code=" + name)).air().frames().outer();
    OuterCode fixed =
        LinkDesign.of(
                Experiments.of(
                    "outer.code=" + name, "outer.iterations=10", "outer.early_stop=false"))
            .air()
            .frames()
            .outer();
    var unusedWarmUp = time(usual, ebn0Db, 1, WARM_UP_NANOS);
    unusedWarmUp = time(fixed, ebn0Db, 1, WARM_UP_NANOS / 3);
    Timing first = time(usual, ebn0Db, LEAST_FRAMES, LEAST_NANOS);
    Timing second = time(fixed, ebn0Db, LEAST_FRAMES, LEAST_NANOS);
    double bits = 1e9 * usual.infoBits();
    return new BenchResult.Decoder(
        ebn0Db,
        bits * first.frames / first.nanos,
        first.fer(),
        first.frames,
        bits * second.frames / second.nanos,
        second.fer());
  }

  private Timing time(OuterCode code, double ebn0Db, int leastFrames, long leastNanos) {
    NoisyFrames source = new NoisyFrames(code, ebn0Db);
    OuterCode.Decoder decoder = code.newDecoder();
    byte[] decoded = new byte[code.infoBits()];
    long frames = 0;
    long errors = 0;
    long nanos = 0;
    for (; frames < leastFrames || nanos < leastNanos; frames++) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      float[] softBits = source.next();
      long start = System.nanoTime();
      decoder.decode(softBits, decoded);
      nanos += System.nanoTime() - start;
      errors += Arrays.equals(decoded, source.info()) ? 0 : 1;
    }
    return new Timing(frames, errors, nanos);
  }
}
