package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.design.AirInterface;
import backchannel.phy.slot.FrameReport;
import org.jspecify.annotations.Nullable;

/**
 * Compares what the inner code made of a frame with what was sent: the estimates of its symbols if
 * it has a modulation, and otherwise its blocks.
 */
final class InnerMeter {
  private final int blockBits;
  private final @Nullable Modem modem;
  private final float[] truth;
  private final float[] frameEstimates;

  InnerMeter(AirInterface air) {
    blockBits = air.frames().shape().bits();
    modem = air.inner() instanceof ModulatedCode code ? code.modulation().newModem() : null;
    truth = new float[air.layout().frameValues()];
    frameEstimates = new float[truth.length];
  }

  /** Measures the frame at that place in the group, whose soft bits the decoder has given. */
  void measure(
      FeedbackCode.Decoder decoder, float[] softBits, int place, byte[] sent, FrameReport report) {
    if (modem == null || !(decoder instanceof ModulatedCode.Demapper demapper)) {
      countBlocks(softBits, place * sent.length, sent, report);
    } else if (demapper.variance() < Double.POSITIVE_INFINITY) {
      // With nothing heard there is no estimate, and its zeros would measure as 0 dB.
      modem.map(sent, truth);
      compare(frameOf(demapper.estimates(), place), demapper.variance(), report);
    }
  }

  private void countBlocks(float[] softBits, int from, byte[] sent, FrameReport report) {
    report.blocks = sent.length / blockBits;
    for (int first = 0; first < sent.length; first += blockBits) {
      int wrong = 0;
      for (int i = first; i < first + blockBits; i++) {
        wrong |= sent[i] ^ (softBits[from + i] < 0 ? 1 : 0);
      }
      report.blockErrors += wrong;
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
