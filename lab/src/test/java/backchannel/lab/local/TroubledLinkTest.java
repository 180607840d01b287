package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.result.Count;
import backchannel.lab.local.SimulatedLink.Trouble;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.slot.Journal;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Whatever the machine and the network do, the protocol counts every frame once, and blames the
 * code for none. The code here has no errors of its own, and fails if it misses any feedback.
 */
class TroubledLinkTest {
  private static final List<List<Integer>> WIDTHS =
      List.of(List.of(1), List.of(1, 1), List.of(1, 1, 1, 1), List.of(3, 1), List.of(1, 2, 2));

  @SafeVarargs
  private static <T> T oneOf(SplittableRandom random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Slots of about 2 ms, and frames enough for several windows. */
  private static LinkDesign link(SplittableRandom random, String settings) {
    Patterns code =
        new Patterns(WIDTHS.get(random.nextInt(WIDTHS.size())), random.nextBoolean()).tolerant();
    String keys =
        "outer.info_bits=%d stream.sample_rate=128k stream.transport=udp forward.delay=%s feedback.delay=%s forward.jitter=%s stream.margin=%s stream.%s %s"
            .formatted(
                oneOf(random, 512, 256),
                oneOf(random, "0", "1ms", "20ms"),
                oneOf(random, "0", "1ms", "7ms"),
                oneOf(random, "0", "0", "3ms"),
                oneOf(random, "6ms", "20ms"),
                oneOf(
                    random,
                    "duplex=frequency",
                    "duplex=frequency",
                    "duplex=time",
                    "duplex=time stream.turn=6ms"),
                settings);
    AirInterface air = LinkDesign.of(code.in(keys)).air();
    int groups = Math.max(100, 8 * air.schedule().groupsInFlight());
    return LinkDesign.of(code.in(keys + " stop.frames=" + groups * air.layout().frames()));
  }

  private static String adaptive(SplittableRandom random) {
    return "stream.schedule=adaptive harq.combining=none harq.transmissions="
        + oneOf(random, 1, 1, 2, 4);
  }

  @Property(seed = "1", tries = 100, shrinking = ShrinkingMode.OFF)
  void onTheAdaptiveScheduleOnlyAMisreadCostsAFrame(@ForAll @IntRange(max = 1 << 30) int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkDesign link =
        link(
            random,
            adaptive(random)
                + " forward.loss=%s feedback.loss=%s"
                    .formatted(oneOf(random, 0.0, 0.02, 0.2), oneOf(random, 0.0, 0.02, 0.2)));
    Trouble trouble =
        new Trouble(
            oneOf(random, 0.0, 1.0, 5.0),
            oneOf(random, 0.0, 0.01, 0.05),
            random.nextBoolean(),
            oneOf(random, 0.0, 0.1),
            oneOf(random, 0.0, 0.5),
            oneOf(random, 0.0, 0.0, 0.5));
    SimulatedLink simulation = new SimulatedLink(link, trouble, seed);
    long bytesAtFirst = bytesHeldBy(simulation.transmitter, simulation.receiver);

    Tally tally = simulation.run();

    assertThat(tally.frames()).isEqualTo(link.air().frameLimit());
    assertEachFrameWasDecoded(link, simulation);
    assertThat(tally.count(Count.FRAMES_DISTURBED)).isZero();
    assertThat(tally.frameErrors() - tally.count(Count.NACKS_MISREAD))
        .isBetween(0L, (long) simulation.misreadHeaders * link.air().layout().frames());
    // The receiver may have two windows open, and begins with one.
    assertThat(bytesHeldBy(simulation.transmitter, simulation.receiver))
        .isLessThan(2 * bytesAtFirst);
  }

  @Property(seed = "2", tries = 40, shrinking = ShrinkingMode.OFF)
  void aStallCostsAFewProbesAndNeverTheWindow(@ForAll @IntRange(max = 1 << 30) int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkDesign link = link(random, adaptive(random));
    SimulatedLink simulation =
        new SimulatedLink(
            link, new Trouble(oneOf(random, 0.0, 1.0, 1.0), 0, false, 0, 0.5, 0), seed);

    Tally tally = simulation.run();

    assertThat(tally.frames()).isEqualTo(link.air().frameLimit());
    assertThat(tally.frameErrors()).isZero();
    assertThat(tally.count(Count.RESENT)).isLessThanOrEqualTo(5L * simulation.stalls);
  }

  @Property(seed = "3", tries = 40, shrinking = ShrinkingMode.OFF)
  void onTheFixedScheduleOnlyALostSlotMakesAnError(@ForAll @IntRange(max = 1 << 30) int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkDesign link = link(random, "stream.schedule=fixed");
    double packetFaults = oneOf(random, 0.0, 0.01);
    SimulatedLink simulation =
        new SimulatedLink(
            link, new Trouble(oneOf(random, 0.0, 2.0), packetFaults, false, 0, 0, 0), seed);

    Tally tally = simulation.run();

    long late = tally.count(Count.FRAMES_LATE);
    assertThat(tally.frames() + late).isEqualTo(link.air().frameLimit());
    assertEachFrameWasDecoded(link, simulation);
    assertThat(tally.frameErrors()).isEqualTo(tally.count(Count.DISTURBED_FRAME_ERRORS));
    if (packetFaults == 0) {
      assertThat(tally.frameErrors()).isZero();
      assertThat(late > 0).isEqualTo(tally.count(Count.FEEDBACK_LATE) > 0);
    }
  }

  /** Once, or under HARQ once for each transmission at most. */
  private static void assertEachFrameWasDecoded(LinkDesign link, SimulatedLink simulation) {
    for (long frame = 0; frame < link.air().frameLimit(); frame++) {
      assertThat(simulation.decodings.get(frame))
          .as("frame %d", frame)
          .isBetween(1, link.air().schedule().transmissions());
    }
  }

  /**
   * Roughly, by the objects and arrays that they reach, short of ports, journals and the test's
   * own.
   */
  private static long bytesHeldBy(Object... roots) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(List.of(roots));
    long bytes = 0;
    while (!open.isEmpty()) {
      Object next = open.pop();
      if (seen.add(next) && !(next instanceof HeaderWriter || next instanceof Journal)) {
        bytes += 16 + (next.getClass().isArray() ? 4L * Array.getLength(next) : 0);
        heldBy(next).filter(Objects::nonNull).forEach(open::push);
      }
    }
    return bytes;
  }

  private static Stream<?> heldBy(Object holder) {
    if (holder instanceof Object[] items) {
      return Arrays.stream(items);
    }
    if (holder instanceof Collection<?> items) {
      return items.stream();
    }
    Class<?> type = holder.getClass();
    boolean ours =
        type.getName().startsWith("backchannel.")
            && !type.getPackageName().equals(TroubledLinkTest.class.getPackageName());
    return !ours
        ? Stream.empty()
        : ReflectionSupport.streamFields(
                type,
                field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible(),
                HierarchyTraversalMode.TOP_DOWN)
            .map(
                field ->
                    ReflectionSupport.tryToReadFieldValue(field, holder).toOptional().orElse(null));
  }
}
