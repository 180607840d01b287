package backchannel.phy.schedule;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A value for each group, which tuning can change from some group on. A group that has been asked
 * about keeps its value for good. It belongs to one thread.
 *
 * @param <T> what a role needs for a group, such as its inner code
 */
public final class PerGroup<T> implements LongFunction<T> {
  private record Span<T>(long firstGroup, T value, @Nullable Span<T> before) {}

  private Span<T> newest;
  private long latestGroup = -1;

  public PerGroup(T initial) {
    newest = new Span<>(0, initial, null);
  }

  @Override
  public T apply(long group) {
    latestGroup = Math.max(latestGroup, group);
    Span<T> span = newest;
    while (group < span.firstGroup && span.before != null) {
      span = span.before;
    }
    return span.value;
  }

  /** The highest group that has been asked about, or −1. */
  public long latestGroup() {
    return latestGroup;
  }

  /**
   * Changes the value from that group on, or as soon after it as no group has begun.
   *
   * @return the first group that has the new value
   */
  public long change(long fromGroup, T value) {
    long first = Math.max(fromGroup, Math.max(latestGroup + 1, newest.firstGroup));
    newest = new Span<>(first, value, newest);
    return first;
  }
}
