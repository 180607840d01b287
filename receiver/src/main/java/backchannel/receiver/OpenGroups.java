package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The receiver's open groups. In the fixed schedule a group closes when it is decoded. In the
 * adaptive one it may always come again, until the group that is a window later takes its place.
 */
final class OpenGroups {
  private final AirInterface air;
  private final boolean windowed;
  private final LongFunction<InnerDecoding> codes;
  private final Deque<OpenGroup> spare = new ArrayDeque<>();
  private final float[] values;
  private final float[] response;
  private @Nullable OpenGroup[] ring;

  OpenGroups(AirInterface air, LongFunction<InnerDecoding> codes) {
    this.air = air;
    this.codes = codes;
    windowed = air.schedule().adaptive();
    values = new float[air.layout().values()];
    response = new float[values.length];
    ring = new OpenGroup[air.schedule().groupsInFlight()];
    while (spare.size() < ring.length) {
      spare.push(new OpenGroup(air, codes.apply(0), values, response));
    }
  }

  /** The state of a group, which begins when any of its slots comes or is lost. */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  OpenGroup open(long number) {
    OpenGroup group = ring[place(number)];
    while (group != null && group.number != number) {
      if (windowed) {
        close(group);
      } else {
        widen();
      }
      group = ring[place(number)];
    }
    if (group == null) {
      InnerDecoding inner = codes.apply(number);
      group = spare.poll();
      if (group == null || group.inner != inner) {
        group = new OpenGroup(air, inner, values, response);
      }
      group.begin(number);
      ring[place(number)] = group;
    }
    return group;
  }

  void decoded(OpenGroup group) {
    if (!windowed) {
      close(group);
    }
  }

  private void close(OpenGroup group) {
    ring[place(group.number)] = null;
    spare.push(group);
  }

  /** A group that waits to learn that a datagram is lost stays open longer than it should. */
  private void widen() {
    @Nullable OpenGroup[] narrow = ring;
    ring = new OpenGroup[2 * narrow.length];
    for (OpenGroup group : Arrays.asList(narrow)) {
      if (group != null) {
        ring[place(group.number)] = group;
      }
    }
  }

  private int place(long number) {
    return (int) (number % ring.length);
  }
}
