package backchannel.receiver;

import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.design.AirInterface;
import backchannel.phy.slot.FrameReport;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Compares what the inner code made of a frame with what was sent: the estimates of its symbols if
 * it has a modulation, and otherwise its blocks.
 */
final class InnerMeter {
  private final int blockBits;
  private final @Nullable Modem modem;
  private final byte[] frameBits;
  private final float[] truth;
  private final float[] frameEstimates;

  InnerMeter(AirInterface air) {
    blockBits = air.frames().shape().bits();
    modem = air.inner() instanceof ModulatedCode code ? code.modulation().newModem() : null;
    frameBits = new byte[air.frames().filledBits()];
    truth = new float[air.layout().frameValues()];
    frameEstimates = new float[truth.length];
  }

  /** Measures the frame at that place in the group, given the bits sent of the whole group. */
  void measure(HeardRounds heard, int place, byte[] sent, FrameReport report) {
    if (modem == null || !(heard.decoder instanceof ModulatedCode.Demapper demapper)) {
      countBlocks(heard.innerBits, sent, place * frameBits.length, report);
    } else if (demapper.variance() < Double.POSITIVE_INFINITY) {
      // With nothing heard there is no estimate, and its zeros would measure as 0 dB.
      System.arraycopy(sent, place * frameBits.length, frameBits, 0, frameBits.length);
      modem.map(frameBits, truth);
      compare(frameOf(demapper.estimates(), place), demapper.variance(), report);
    }
  }

  private void countBlocks(byte[] decided, byte[] sent, int from, FrameReport report) {
    report.blocks = frameBits.length / blockBits;
    for (int first = from; first < from + frameBits.length; first += blockBits) {
      int end = first + blockBits;
      report.blockErrors += Arrays.equals(sent, first, end, decided, first, end) ? 0 : 1;
    }
  }

  private float[] frameOf(float[] group, int place) {
    if (group.length == truth.length) {
      return group;
    }
    System.arraycopy(group, place * truth.length, frameEstimates, 0, truth.length);
    return frameEstimates;
  }

  private void compare(float[] estimates, double variance, FrameReport report) {
    SampleKernels kernels = SampleKernels.INSTANCE;
    report.signal = kernels.energy(truth);
    report.distortion = kernels.distance(truth, estimates);
    report.statedDistortion = variance * estimates.length;
    report.correlation = (report.signal + kernels.energy(estimates) - report.distortion) / 2;
  }
}
