package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.KnownPeaks;
import backchannel.coding.theory.Rounding;
import backchannel.coding.theory.RoundingScheme;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What the schemes whose receiver rounds have in common: their keys, and a code that is designed
 * only when it is first used.
 *
 * @param <D> the scheme's design
 */
public abstract class RoundingProvider<D extends RoundingScheme> implements FeedbackCodeProvider {
  /** The blocks of a usual group, for what is asked before their number is known. */
  public static final int USUAL_BLOCKS = 512;

  private static final String OPTIMAL = "optimal";

  private static final Key<String> QUANTIZER =
      Key.choice(
          "quantizer",
          Grid.TRELLIS.label(),
          List.of(Grid.TRELLIS.label(), Grid.SCALAR.label()),
          "What the receiver rounds to");
  private static final Key<String> STEP =
      Key.numberOrChoice(
          "step",
          OPTIMAL,
          Rounding.LEAST_STEP,
          Rounding.GREATEST_STEP,
          List.of(OPTIMAL),
          "The grid's step, in deviations of the forward noise");

  /** Every report of progress asks again, and finding them may take a simulation. */
  private static final Memo<RoundingScheme, Double> PEAKS = new Memo<>(1024);

  private final Key<Integer> bits;
  private final Key<Integer> rounds;

  /**
   * What a design is asked to do.
   *
   * @param anyStep whether the step is the design's to choose, and not that of {@code rounding}
   */
  record Request(
      int bits, int rounds, Rounding rounding, boolean anyStep, ChannelQuality channel) {}

  RoundingProvider(int usualBits, int usualRounds) {
    bits =
        Key.integer(
            "bits",
            usualBits,
            1,
            RoundingScheme.MAX_BITS,
            "Bits in a block, which one double must hold");
    rounds =
        Key.integer(
            "rounds",
            usualRounds,
            1,
            FeedbackCode.MAX_ROUNDS,
            "Rounds, of one real value for each block");
  }

  abstract D design(Request request);

  /** Those of its rounds that are rounded, and so have an answer. */
  int answeredRounds(int allRounds) {
    return allRounds;
  }

  abstract FeedbackCode.Encoder newEncoder(D design);

  abstract FeedbackCode.Decoder newDecoder(D design, ChannelQuality channel);

  @Override
  public List<Key<?>> keys() {
    return List.of(bits, rounds, QUANTIZER, STEP);
  }

  @Override
  public FeedbackCode create(Settings settings, ChannelQuality design) {
    return new Code(settings, design);
  }

  /** The design that the keys describe, for groups of that many blocks. */
  public RoundingScheme design(Settings settings, int blocks, ChannelQuality channel) {
    return design(request(settings, blocks, channel));
  }

  /** The same for a search, where it may be rougher in order to be quicker. */
  public RoundingScheme sketch(Settings settings, int blocks, ChannelQuality channel) {
    return design(settings, blocks, channel);
  }

  /** Whether its designs come from a simulation, and so take time, and not from a formula. */
  public boolean simulates() {
    return false;
  }

  final Request request(Settings settings, int blocks, ChannelQuality channel) {
    Grid grid = Grid.valueOf(settings.get(QUANTIZER).toUpperCase(Locale.ROOT));
    boolean anyStep = settings.get(STEP).equals(OPTIMAL);
    double step = anyStep ? Rounding.LEAST_STEP : Double.parseDouble(settings.get(STEP));
    return new Request(
        settings.get(bits),
        settings.get(rounds),
        new Rounding(grid, blocks, channel.rho(), step),
        anyStep,
        channel);
  }

  private final class Code implements FeedbackCode, KnownPeaks {
    private final Settings settings;
    private final ChannelQuality designed;

    /** By the blocks in a group, since a link makes hundreds of encoders of one size. */
    private final Map<Integer, D> designs = new ConcurrentHashMap<>();

    Code(Settings settings, ChannelQuality designed) {
      this.settings = settings;
      this.designed = designed;
    }

    private D designFor(int blocks) {
      return designs.computeIfAbsent(blocks, size -> design(request(settings, size, designed)));
    }

    @Override
    public int bits() {
      return settings.get(bits);
    }

    @Override
    public List<Integer> widths() {
      return Collections.nCopies(settings.get(rounds), 1);
    }

    @Override
    public List<Integer> answerWidths() {
      return Collections.nCopies(answeredRounds(settings.get(rounds)), 1);
    }

    @Override
    public Encoder newEncoder(int blocks) {
      return RoundingProvider.this.newEncoder(designFor(blocks));
    }

    @Override
    public Decoder newDecoder(int blocks, ChannelQuality channel) {
      return RoundingProvider.this.newDecoder(designFor(blocks), channel);
    }

    @Override
    public OptionalDouble blockErrorRate(int blocks, ChannelQuality channel) {
      D design = designFor(blocks);
      return design.predicts(channel)
          ? OptionalDouble.of(design.errorRate(channel, 1))
          : OptionalDouble.empty();
    }

    @Override
    public double peakPower(int blocks) {
      return PEAKS.get(designFor(blocks), designFor(blocks)::peakPower);
    }

    @Override
    public List<String> warnings() {
      Request usual = request(settings, USUAL_BLOCKS, designed);
      return usual.rounding().warnings(name(), usual.rounds(), designed);
    }
  }
}
