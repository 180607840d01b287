package backchannel.link.payload;

import backchannel.coding.signal.RandomBits;
import backchannel.coding.signal.SampleKernels;
import backchannel.link.RandomStreams;

/** Random bits that follow from the seed and the frame's number, so both ends know them. */
public record TestBits(long seed) implements FrameSource, FrameSink {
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
