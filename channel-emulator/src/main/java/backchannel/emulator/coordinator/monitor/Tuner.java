package backchannel.emulator.coordinator.monitor;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.PluginException;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.count.SettingCounts;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Role;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.SlotSink;
import backchannel.transport.control.Message;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Changes the setting of all three roles at one group, which it picks so far ahead that neither end
 * can have begun it. One change is agreed before the next is announced.
 */
final class Tuner {
  /** On the wall clock, the time that the ends have to hear of a change and design their code. */
  private static final double NOTICE_NANOS = 300e6;

  /** Each has its counts in every report of progress. */
  private static final int MOST_SETTINGS = 256;

  private static final int MOST_CHANGES = 4096;
  private static final long LONGEST_HOLD_SECONDS = 10;

  private final LinkDesign link;

  /** The emulator's link for each group. It belongs to the data loop. */
  private final PerGroup<LinkDesign> links;

  private final Map<LinkSetting, LinkDesign> used = new HashMap<>();
  private final SettingCounts counts;
  private final Executor dataLoop;
  private final BiConsumer<Role, Message> ends;
  private final Set<Role> awaited = EnumSet.noneOf(Role.class);
  private CompletableFuture<Boolean> release = CompletableFuture.completedFuture(true);
  private SettingCounts.@Nullable Change change;
  private LinkSetting setting;
  private long agreedGroup;
  private int changes;

  Tuner(LinkDesign link, SettingCounts counts, Executor dataLoop, BiConsumer<Role, Message> ends) {
    this.link = link;
    this.counts = counts;
    this.dataLoop = dataLoop;
    this.ends = ends;
    links = new PerGroup<>(link);
    setting = LinkSetting.of(link.experiment());
    used.put(setting, link);
  }

  /** A direction's channel model, which follows the changes. */
  SlotSink model(ChannelEmulator emulator, LinkDirection direction, SlotSink out) {
    return new TunedChannelModel(
        link,
        links,
        direction,
        emulator.newTracker(direction),
        emulator.meters(),
        emulator.normals(direction),
        out);
  }

  /** Grants the monitor's request, if it has one and no change is under way. */
  void serve(Monitor monitor) {
    LinkSetting request = awaited.isEmpty() ? monitor.requested() : null;
    if (request == null) {
      return;
    }
    String refusal = null;
    if (changes >= MOST_CHANGES) {
      refusal = "A run may be tuned " + MOST_CHANGES + " times; start another.";
    } else if (used.size() >= MOST_SETTINGS && !used.containsKey(request)) {
      refusal =
          "A run may have "
              + MOST_SETTINGS
              + " settings; go back to one of them, or start another.";
    } else if (!request.equals(setting)) {
      try {
        announce(
            request,
            used.computeIfAbsent(request, to -> link.tuned(to.applyTo(link.experiment()))));
      } catch (BadInputException | PluginException e) {
        refusal = Failures.sentence(e);
      }
    }
    monitor.tuned(setting, refusal);
  }

  private void announce(LinkSetting request, LinkDesign next) {
    CompletableFuture<Long> picked = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    release = released;
    long notice = groupsOfNotice();
    dataLoop.execute(
        () -> {
          picked.complete(links.change(links.latestGroup() + notice, next));
          if (!link.experiment().stream().realtime()) {
            // No notice is long enough on a clock that runs flat out, but nothing is due on it.
            released.completeOnTimeout(true, LONGEST_HOLD_SECONDS, TimeUnit.SECONDS).join();
          }
        });
    agreedGroup = picked.orTimeout(LONGEST_HOLD_SECONDS, TimeUnit.SECONDS).join();
    change = counts.expect(agreedGroup, request, next);
    setting = request;
    changes++;
    awaited.addAll(Set.of(Role.TRANSMITTER, Role.RECEIVER));
    awaited.forEach(end -> ends.accept(end, new Message.Tune(agreedGroup, request)));
  }

  private long groupsOfNotice() {
    Schedule schedule = link.air().schedule();
    // On the virtual clock the transmitter is at most the spacing ahead of the last slot that came
    // by here, with one more group prepared.
    double slots = schedule.realtime() ? NOTICE_NANOS / schedule.slotNanos() : schedule.spacing();
    long groups = (long) (slots / (schedule.adaptive() ? 1 : schedule.sequence().slots()));
    // Light traffic would take minutes to make as many groups as a busy link does meanwhile.
    return 2 + (schedule.realtime() ? Math.min(groups, counts.recentGroups()) : groups);
  }

  void hear(Role end, Message.Tuned tuned) {
    if (awaited.remove(end)) {
      agreedGroup = Math.max(agreedGroup, tuned.firstGroup());
      if (awaited.isEmpty() && change != null) {
        change.agreed(agreedGroup);
        release();
      }
    }
  }

  /** Lets the stream go on, if it is being held. */
  void release() {
    release.complete(true);
  }
}
