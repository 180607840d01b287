package backchannel.link.tuning;

import backchannel.link.Link;
import backchannel.link.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * The link of each group, as one role knows it. Without tuning they all have the same. A group that
 * has been asked about keeps its link for good. It belongs to one thread.
 */
public final class LinkHistory {
  private record Span(long firstGroup, Link link, @Nullable Span before) {}

  private final Link initial;
  private Span newest;
  private long latestGroup = -1;

  public LinkHistory(Link initial) {
    this.initial = initial;
    newest = new Span(0, initial, null);
  }

  /** The link with which the stream starts. */
  public Link initial() {
    return initial;
  }

  public Link of(long group) {
    latestGroup = Math.max(latestGroup, group);
    Span span = newest;
    while (group < span.firstGroup && span.before != null) {
      span = span.before;
    }
    return span.link;
  }

  /** The link of the group in a slot. An idle slot goes with the latest group. */
  public Link ofSlot(long slot) {
    long group = initial.schedule().group(slot);
    return of(group == Schedule.IDLE ? latestGroup : group);
  }

  /** The highest group that has been asked about, or −1. */
  public long latestGroup() {
    return latestGroup;
  }

  /**
   * Changes the link from that group on, or as soon after it as no group has begun.
   *
   * @return the first group that has the new link
   */
  public long change(long fromGroup, Link link) {
    long first = Math.max(fromGroup, Math.max(latestGroup + 1, newest.firstGroup));
    newest = new Span(first, link, newest);
    return first;
  }
}
