package backchannel.phy.payload;

import backchannel.coding.signal.RandomBits;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.RandomStreams;

/** Random bits that follow from the seed and the frame's number, so both ends know them. */
public final class TestBits implements FrameSource, FrameSink {
  private final long seed;

  public TestBits(long seed) {
    this.seed = seed;
  }

  @Override
  public void fill(long frame, byte[] info) {
    RandomBits.fill(seed, RandomStreams.TEST_BITS, frame, info);
  }

  @Override
  public int accept(long frame, byte[] decoded, byte[] sent) {
    fill(frame, sent);
    return SampleKernels.INSTANCE.differences(decoded, sent);
  }
}
