package backchannel.phy.frame;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.experiment.Payload;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.DatagramFormat;
import backchannel.phy.payload.PipeFormat;
import backchannel.phy.payload.TestBits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** What a frame is made of, and how frames fill a slot. It keeps the seed of its bits to itself. */
public final class FrameFormat {
  /** The most values that a group may have over its rounds. */
  private static final int MOST_VALUES = 1 << 27;

  private final HarqCode code;
  private final BlockShape shape;
  private final SlotLayout layout;
  private final long seed;

  /** Short frames share a slot until it has {@code minSymbols}. */
  public FrameFormat(HarqCode code, BlockShape shape, int minSymbols, long seed) {
    this.code = code;
    this.shape = shape;
    this.seed = seed;
    int frameBlocks = (code.outer().length() - 1) / shape.bits() + 1;
    long frameValues = (long) frameBlocks * shape.partWidth();
    int frames = (int) ((minSymbols - 1L) * shape.dimensions() / frameValues) + 1;
    // Frames that share an ACK are sent again together, which is too much to pay for half a symbol.
    if (!code.acknowledged() && frames * frameValues % shape.dimensions() != 0) {
      frames++;
    }
    long groupValues =
        frames * frameValues * Math.max(sum(shape.parts()), sum(shape.answerParts()));
    if (groupValues > MOST_VALUES) {
      throw new BadInputException(
          "A group of frames would take "
              + groupValues
              + " values over its rounds, and the limit is "
              + MOST_VALUES
              + "; choose a shorter outer code, or lower stream.slot_symbols.");
    }
    layout = new SlotLayout(frames, frameBlocks, (int) (frames * frameValues), shape.dimensions());
  }

  private static long sum(List<Integer> parts) {
    return parts.stream().mapToLong(count -> count).sum();
  }

  public OuterCode outer() {
    return code.outer();
  }

  public HarqCode code() {
    return code;
  }

  /** The bits of a frame that the user gets. */
  public int payloadBits() {
    return code.payloadBits();
  }

  public BlockShape shape() {
    return shape;
  }

  public SlotLayout layout() {
    return layout;
  }

  /** The bits in a frame's blocks: its codeword, then the fill. */
  public int filledBits() {
    return layout.frameBlocks() * shape.bits();
  }

  /**
   * An array for a group's values in each round. Rounds of one width share one, and those of one
   * part have {@code onePart}.
   */
  public float[][] newRounds(float[] onePart) {
    return newArrays(shape.parts(), onePart);
  }

  /** The same for the slots of each round's answer. */
  public float[][] newAnswerSlots(float[] onePart) {
    return newArrays(shape.answerParts(), onePart);
  }

  /**
   * An array as long as the code's answer for each round, which rounds of one width share. A
   * {@linkplain BlockShape#plain plain} code needs none, since its answers fill their slots.
   */
  public <T> T[] byAnswer(IntFunction<T[]> newRounds, IntFunction<T> newArray) {
    Map<Integer, T> byWidth = new HashMap<>();
    T[] rounds = newRounds.apply(shape.plain() ? 0 : shape.widths().size());
    Arrays.setAll(
        rounds,
        round ->
            byWidth.computeIfAbsent(
                shape.answerWidth(round), width -> newArray.apply(width * layout.blocks())));
    return rounds;
  }

  private float[][] newArrays(List<Integer> partsByRound, float[] onePart) {
    Map<Integer, float[]> byParts = new HashMap<>(Map.of(1, onePart));
    return partsByRound.stream()
        .map(parts -> byParts.computeIfAbsent(parts, count -> new float[count * layout.values()]))
        .toArray(float[][]::new);
  }

  /** The memory of a group's earlier transmissions. */
  public HarqCode.Combiner[] newCombiners() {
    return Stream.generate(code::newCombiner)
        .limit(layout.frames())
        .toArray(HarqCode.Combiner[]::new);
  }

  /** An array for each frame of a group. */
  public byte[][] newPayloads() {
    return new byte[layout.frames()][payloadBits()];
  }

  public FrameEncoder newEncoder() {
    return new FrameEncoder(this, seed);
  }

  public TestBits testBits() {
    return new TestBits(seed);
  }

  /** Refuses frames that are too short for the framing of that payload. */
  public void requireRoom(Payload.Kind payload) {
    switch (payload) {
      case TEST_BITS -> {}
      case DATAGRAMS -> DatagramFormat.requireRoom(payloadBits());
      case FILE -> ChunkFormat.requireRoom(payloadBits());
      case PIPE -> PipeFormat.requireRoom(payloadBits());
    }
  }

  /** How frames carry a pipe. Each caller needs its own. */
  public PipeFormat pipe() {
    return new PipeFormat(payloadBits(), seed);
  }

  /** How frames carry datagrams. Each caller needs its own. */
  public DatagramFormat datagrams() {
    return new DatagramFormat(payloadBits(), seed);
  }

  /** How frames carry a file of that size. Each caller needs its own. */
  public ChunkFormat chunks(long fileBytes) {
    return new ChunkFormat(payloadBits(), seed, fileBytes);
  }
}
