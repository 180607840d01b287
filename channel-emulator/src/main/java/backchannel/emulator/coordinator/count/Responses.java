package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.ChannelResponse;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The latest that each end's equaliser has told of its direction. */
final class Responses {
  /** One design may rest on a few preambles, so the loss is the median of so many. */
  private static final int LOSS_REPORTS = 7;

  private static final class Told {
    final ChannelResponse response;
    final double[] losses = new double[LOSS_REPORTS];
    long reports;

    Told(int taps) {
      response = new ChannelResponse(taps);
    }
  }

  private final Told forward;
  private final Told feedback;

  Responses(int taps) {
    forward = new Told(taps);
    feedback = new Told(taps);
  }

  private Told of(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  /** Takes a tap of a report, each of which has the report's loss. */
  void set(LinkDirection direction, int tap, double re, double im, double loss) {
    Told told = of(direction);
    told.response.re[tap] = re;
    told.response.im[tap] = im;
    if (tap == 0) {
      told.losses[(int) (told.reports++ % LOSS_REPORTS)] = loss;
    }
  }

  /** As {@link ChannelResponse#loss}, lately. It is 1 if none has been told. */
  double loss(LinkDirection direction) {
    Told told = of(direction);
    int count = (int) Math.min(told.reports, LOSS_REPORTS);
    return count == 0
        ? 1
        : Arrays.stream(told.losses, 0, count).sorted().toArray()[(count - 1) / 2];
  }

  /**
   * Each tap's real and imaginary part, scaled to a total power of 1; null if none has been told.
   */
  @Nullable List<List<Double>> taps(LinkDirection direction) {
    ChannelResponse response = of(direction).response;
    double size = Math.sqrt(IntStream.range(0, response.taps()).mapToDouble(response::power).sum());
    return size > 0 && Double.isFinite(size)
        ? IntStream.range(0, response.taps())
            .mapToObj(tap -> List.of(response.re[tap] / size, response.im[tap] / size))
            .toList()
        : null;
  }
}
