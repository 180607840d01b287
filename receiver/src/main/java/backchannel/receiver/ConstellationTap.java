package backchannel.receiver;

import backchannel.coding.InnerCode;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.failure.Failures;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.header.RoundSink;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.transport.control.Message;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Passes symbols on to the receiver and, when the live page asks, copies all rounds of one group of
 * a {@link ModulatedCode}. The real-time thread only copies; another works out the best estimate
 * after each round.
 */
final class ConstellationTap implements RoundSink, AutoCloseable {
  private static final int MOST_POINTS_A_ROUND = 1152;
  private static final int MOST_POINTS = 8192;

  private final SlotLayout layout;
  private final LongFunction<InnerDecoding> codes;
  private final RoundSink next;

  /** Its thread exists only once it has been asked. */
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("constellation", true));

  private float[][] rounds = {};

  /** NaN for a round that was not heard. */
  private final double[] variances;

  private @Nullable Consumer<Message.Constellation> answer;
  private long newestGroup = -1;
  private long copiedGroup;
  private int roundsTold;

  ConstellationTap(
      SlotLayout layout, LongFunction<InnerDecoding> codes, int rounds, RoundSink next) {
    this.layout = layout;
    this.codes = codes;

    this.next = next;
    variances = new double[rounds];
  }

  /** Answers with the next group to begin. It must not be asked again until it has. */
  void ask(Consumer<Message.Constellation> asker) {
    if (rounds.length == 0) {
      rounds = new float[variances.length][layout.values()];
    }
    Arrays.fill(variances, Double.NaN);
    copiedGroup = newestGroup + 1;
    roundsTold = 0;
    answer = asker;
  }

  @Override
  public void symbols(long slot, SlotHeader header, float[] symbols, double noiseVariance) {
    if (wanted(header)) {
      int round = header.step();
      layout.toValues(symbols, rounds[round], 0);
      variances[round] = codes.apply(copiedGroup).valueVariance(layout, noiseVariance);
      told();
    }
    next.symbols(slot, header, symbols, noiseVariance);
  }

  @Override
  public void lost(long slot, SlotHeader header) {
    if (wanted(header)) {
      told();
    }
    next.lost(slot, header);
  }

  @Override
  public void silent(long slot) {
    next.silent(slot);
  }

  @Override
  public void heard(double power) {
    next.heard(power);
  }

  @Override
  public void began(long slot, double sample) {
    next.began(slot, sample);
  }

  @Override
  public void relocked(long slot) {
    next.relocked(slot);
  }

  @Override
  public void estimated(ChannelResponse response) {
    next.estimated(response);
  }

  @Override
  public void observed(Reception reception) {
    next.observed(reception);
  }

  @Override
  public void surveyed(Survey survey) {
    next.surveyed(survey);
  }

  /** Whether it is a round of that group's first transmission, and no repeat. */
  private boolean wanted(SlotHeader header) {
    newestGroup = Math.max(newestGroup, header.group());
    return answer != null
        && header.group() == copiedGroup
        && header.step() < variances.length
        && Double.isNaN(variances[header.step()]);
  }

  private synchronized void told() {
    Consumer<Message.Constellation> asker = answer;
    if (++roundsTold == rounds.length && asker != null && !worker.isShutdown()) {
      answer = null;
      InnerDecoding inner = codes.apply(copiedGroup);
      worker.execute(() -> asker.accept(constellation(inner)));
    }
  }

  /** What the inner code's decoder makes of the first round, of the first two, and so on. */
  private Message.Constellation constellation(InnerDecoding inner) {
    List<Message.Constellation.Round> estimated = new ArrayList<>();
    try {
      InnerCode.Decoder decoder =
          ((ModulatedCode) inner.code()).inner().newDecoder(layout.values(), inner.channel());
      float[] estimates = new float[layout.values()];
      for (int last = 0; last < rounds.length; last++) {
        // A decoder may take the rounds that it lacks for lost, but need not go on after that.
        decoder.start();
        for (int round = 0; round <= last; round++) {
          if (!Double.isNaN(variances[round])) {
            decoder.receive(round, rounds[round], variances[round]);
          }
        }
        double variance = Math.max(decoder.estimate(estimates), 1 / ModulatedCode.GREATEST_SNR);
        boolean lost = Double.isNaN(variances[last]);
        estimated.add(
            Double.isFinite(variance)
                ? new Message.Constellation.Round(-Decibels.toDb(variance), lost, pack(estimates))
                : new Message.Constellation.Round(null, lost, ""));
      }
    } catch (RuntimeException e) {
      // The run itself may never ask this of the decoder, and must not fail for being watched.
      return new Message.Constellation(List.of(), Failures.sentence(e));
    }
    return new Message.Constellation(estimated, null);
  }

  private String pack(float[] estimates) {
    int points = Math.min(MOST_POINTS_A_ROUND, MOST_POINTS / rounds.length);
    int values = Math.min(estimates.length, points * layout.dimensions());
    ByteBuffer bytes = ByteBuffer.allocate(values * Float.BYTES);
    bytes.asFloatBuffer().put(estimates, 0, values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  @Override
  public synchronized void close() {
    worker.shutdownNow();
  }
}
