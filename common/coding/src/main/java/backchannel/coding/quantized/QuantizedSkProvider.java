package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.QuantizedSk;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;

/** The scheme {@code quantized-sk}. */
public final class QuantizedSkProvider implements FeedbackCodeProvider {
  private static final String OPTIMAL = "optimal";

  private static final Key<Integer> BITS =
      Key.integer(
          "bits", 40, 1, QuantizedSk.MOST_BITS, "Bits in a block, which one double must hold");
  private static final Key<Integer> ROUNDS =
      Key.integer(
          "rounds", 48, 1, FeedbackCode.MAX_ROUNDS, "Rounds, of one real value for each block");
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
          QuantizedSk.LEAST_STEP,
          QuantizedSk.GREATEST_STEP,
          List.of(OPTIMAL),
          "The grid's step, in deviations of the forward noise");

  /** The blocks of a usual group, for what is asked before their number is known. */
  public static final int USUAL_BLOCKS = 512;

  @Override
  public String name() {
    return "quantized-sk";
  }

  @Override
  public String description() {
    return "Schalkwijk-Kailath with a receiver that rounds, on blocks of bits";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(BITS, ROUNDS, QUANTIZER, STEP);
  }

  @Override
  public FeedbackCode create(Settings settings, ChannelQuality design) {
    return new Code(settings, design);
  }

  /** The design that the keys describe, for groups of that many blocks. */
  public static QuantizedSk design(Settings settings, int blocks, ChannelQuality channel) {
    int bits = settings.get(BITS);
    int rounds = settings.get(ROUNDS);
    Grid grid = Grid.valueOf(settings.get(QUANTIZER).toUpperCase(Locale.ROOT));
    String step = settings.get(STEP);
    return step.equals(OPTIMAL)
        ? QuantizedSk.optimal(bits, rounds, grid, blocks, channel)
        : new QuantizedSk(bits, rounds, grid, blocks, channel.rho(), Double.parseDouble(step));
  }

  private static final class Code implements FeedbackCode {
    private final Settings settings;
    private final ChannelQuality designed;

    /** By the blocks in a group, since a link makes hundreds of encoders of one size. */
    private final Map<Integer, QuantizedSk> designs = new ConcurrentHashMap<>();

    Code(Settings settings, ChannelQuality designed) {
      this.settings = settings;
      this.designed = designed;
    }

    private QuantizedSk designFor(int blocks) {
      return designs.computeIfAbsent(blocks, size -> design(settings, size, designed));
    }

    @Override
    public int bits() {
      return settings.get(BITS);
    }

    @Override
    public List<Integer> widths() {
      return Collections.nCopies(settings.get(ROUNDS), 1);
    }

    @Override
    public Encoder newEncoder(int blocks) {
      return new QuantizedEncoder(designFor(blocks));
    }

    @Override
    public Decoder newDecoder(int blocks, ChannelQuality channel) {
      return new QuantizedDecoder(designFor(blocks), channel);
    }

    @Override
    public OptionalDouble blockErrorRate(int blocks, ChannelQuality channel) {
      return OptionalDouble.of(designFor(blocks).errorRate(channel, 1));
    }

    @Override
    public List<String> warnings() {
      return designFor(USUAL_BLOCKS).warnings(designed);
    }
  }
}
