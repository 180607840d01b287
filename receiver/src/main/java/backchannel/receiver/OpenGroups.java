package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.slot.Journal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The receiver's open groups, by number. It allocates nothing once it has enough. */
final class OpenGroups {
  private final AirInterface air;
  private final LongFunction<InnerDecoding> codes;
  private final OpenGroup.Shared shared;
  private final HeldAnswers answers;
  private final Deque<OpenGroup> spare = new ArrayDeque<>();
  private @Nullable OpenGroup[] ring;

  OpenGroups(
      AirInterface air,
      LongFunction<InnerDecoding> codes,
      Journal journal,
      GroupSink decoder,
      HeldAnswers answers) {
    this.air = air;
    this.codes = codes;
    this.answers = answers;
    RoundStore store = new RoundStore(air, codes.apply(0), decoder.capacity());
    int values = air.layout().values();
    shared = new OpenGroup.Shared(store, decoder, journal, new float[values], new float[values]);
    ring = new OpenGroup[air.schedule().groupsInFlight() + 1];
    while (spare.size() < ring.length) {
      spare.push(new OpenGroup(air, codes.apply(0), shared));
    }
  }

  /** Whether the first group's code answers with what it heard. Ask before any is opened. */
  boolean echoes() {
    HeardRounds sample = shared.store().take(codes.apply(0));
    shared.store().giveBack(sample);
    return !sample.responds;
  }

  /**
   * The state of a group, which begins when any of its slots comes or is lost. If its stop signal
   * waits for the decoder, so does this.
   */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  OpenGroup open(long number) {
    OpenGroup group = ring[place(number)];
    while (group != null && group.number() != number) {
      widen();
      group = ring[place(number)];
    }
    if (group == null) {
      InnerDecoding inner = codes.apply(number);
      group = spare.poll();
      if (group == null || group.inner != inner) {
        group = new OpenGroup(air, inner, shared);
      }
      group.begin(number);
      ring[place(number)] = group;
    } else if (group.awaitsVerdict()) {
      answers.releaseThrough(group);
      var unused = group.awaitAccepted();
    }
    return group;
  }

  /** Closes a group that is open. */
  void close(long number) {
    OpenGroup group = Objects.requireNonNull(ring[place(number)]);
    group.dropRounds();
    spare.push(group);
    ring[place(number)] = null;
  }

  /** While a group waits for a slot that is lost or held up, later ones go on opening. */
  private void widen() {
    @Nullable OpenGroup[] narrow = ring;
    ring = new OpenGroup[2 * narrow.length];
    for (OpenGroup group : Arrays.asList(narrow)) {
      if (group != null) {
        ring[place(group.number())] = group;
      }
    }
  }

  private int place(long number) {
    return (int) (number % ring.length);
  }
}
