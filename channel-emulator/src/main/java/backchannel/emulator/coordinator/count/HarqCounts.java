package backchannel.emulator.coordinator.count;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What HARQ did. The verdicts are those that could change what was sent: all but the last allowed
 * transmission's.
 *
 * @param framesByTransmissions the frames that were sent once, twice, and so on
 */
public record HarqCounts(
    List<Long> framesByTransmissions,
    long undetectedErrors,
    long nacks,
    long nacksMisread,
    long acks,
    long acksMisread) {
  static final HarqCounts NONE = new HarqCounts(List.of(), 0, 0, 0, 0, 0);

  HarqCounts plus(HarqCounts other) {
    int size = Math.max(framesByTransmissions.size(), other.framesByTransmissions.size());
    return new HarqCounts(
        IntStream.range(0, size).mapToObj(i -> frames(i) + other.frames(i)).toList(),
        undetectedErrors + other.undetectedErrors,
        nacks + other.nacks,
        nacksMisread + other.nacksMisread,
        acks + other.acks,
        acksMisread + other.acksMisread);
  }

  private long frames(int index) {
    return index < framesByTransmissions.size() ? framesByTransmissions.get(index) : 0;
  }
}
