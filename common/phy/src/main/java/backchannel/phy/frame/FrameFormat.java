package backchannel.phy.frame;

import backchannel.coding.OuterCode;
import backchannel.coding.modulation.Modulation;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.TestBits;

/** What a frame is made of, and how frames fill a slot. It keeps the seed of its bits to itself. */
public final class FrameFormat {
  private final HarqCode code;
  private final Modulation modulation;
  private final SlotLayout layout;
  private final long seed;

  /** Short frames share a slot until it has {@code leastSymbols}. */
  public FrameFormat(HarqCode code, Modulation modulation, int leastSymbols, long seed) {
    this.code = code;
    this.modulation = modulation;
    this.seed = seed;
    int frameSymbols = (code.outer().length() - 1) / modulation.bitsPerSymbol() + 1;
    layout =
        new SlotLayout(
            frameSymbols, (leastSymbols - 1) / frameSymbols + 1, modulation.dimensions());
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

  public Modulation modulation() {
    return modulation;
  }

  public SlotLayout layout() {
    return layout;
  }

  /** The bits in a frame's symbols: its codeword, then the fill. */
  public int symbolBits() {
    return layout.frameSymbols() * modulation.bitsPerSymbol();
  }

  public FrameEncoder newEncoder() {
    return new FrameEncoder(this, seed);
  }

  public TestBits testBits() {
    return new TestBits(seed);
  }

  /** How frames carry a file of that size. Each caller needs its own. */
  public ChunkFormat chunks(long fileBytes) {
    return new ChunkFormat(payloadBits(), seed, fileBytes);
  }
}
