package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.ChannelResponse;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The latest that each end's equaliser has told of its direction. */
final class Responses {
  private final ChannelResponse forward;
  private final ChannelResponse feedback;

  Responses(int taps) {
    forward = new ChannelResponse(taps);
    feedback = new ChannelResponse(taps);
  }

  ChannelResponse of(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  void set(LinkDirection direction, int tap, double re, double im, double loss) {
    ChannelResponse response = of(direction);
    response.re[tap] = re;
    response.im[tap] = im;
    response.loss = loss;
  }

  /**
   * Each tap's real and imaginary part, scaled to a total power of 1; null if none has been told.
   */
  @Nullable List<List<Double>> taps(LinkDirection direction) {
    ChannelResponse response = of(direction);
    double size = Math.sqrt(IntStream.range(0, response.taps()).mapToDouble(response::power).sum());
    return size > 0 && Double.isFinite(size)
        ? IntStream.range(0, response.taps())
            .mapToObj(tap -> List.of(response.re[tap] / size, response.im[tap] / size))
            .toList()
        : null;
  }
}
