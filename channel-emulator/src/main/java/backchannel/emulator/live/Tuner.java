package backchannel.emulator.live;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.PluginException;
import backchannel.link.Failures;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.Schedule;
import backchannel.link.control.Message;
import backchannel.link.measure.SettingCounts;
import backchannel.link.tuning.LinkChoices;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.tuning.LinkSetting;
import java.util.EnumSet;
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

  private static final int MOST_CHANGES = 4096;
  private static final long LONGEST_HOLD_SECONDS = 10;

  private final Link link;
  private final LinkHistory links;
  private final LinkChoices choices;
  private final SettingCounts counts;
  private final Executor dataLoop;
  private final BiConsumer<Role, Message> ends;
  private final Set<Role> awaited = EnumSet.noneOf(Role.class);
  private CompletableFuture<Boolean> release = CompletableFuture.completedFuture(true);
  private SettingCounts.@Nullable Change change;
  private LinkSetting setting;
  private long agreedGroup;
  private int changes;

  /** {@code links} are the emulator's own, and belong to the data loop. */
  Tuner(
      LinkHistory links, SettingCounts counts, Executor dataLoop, BiConsumer<Role, Message> ends) {
    this.links = links;
    this.counts = counts;
    this.dataLoop = dataLoop;
    this.ends = ends;
    link = links.initial();
    choices = new LinkChoices(link);
    setting = LinkSetting.of(link.experiment());
  }

  /** Grants the console's wish, if it has one and no change is under way. */
  void serve(Console console) {
    LinkSetting wish = awaited.isEmpty() ? console.wish() : null;
    if (wish == null) {
      return;
    }
    String refusal = null;
    if (changes >= MOST_CHANGES) {
      refusal = "A run may be tuned " + MOST_CHANGES + " times; start another.";
    } else if (!wish.equals(setting)) {
      try {
        announce(wish, choices.at(wish));
      } catch (BadInputException | PluginException e) {
        refusal = Failures.sentence(e);
      }
    }
    console.tuned(setting, refusal);
  }

  private void announce(LinkSetting wish, Link next) {
    CompletableFuture<Long> picked = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    release = released;
    dataLoop.execute(
        () -> {
          picked.complete(links.change(links.latestGroup() + groupsOfNotice(), next));
          if (!link.realtime()) {
            // No notice is long enough on a clock that runs flat out, but nothing is due on it.
            released.completeOnTimeout(true, LONGEST_HOLD_SECONDS, TimeUnit.SECONDS).join();
          }
        });
    agreedGroup = picked.orTimeout(LONGEST_HOLD_SECONDS, TimeUnit.SECONDS).join();
    change = counts.expect(agreedGroup, wish, next);
    setting = wish;
    changes++;
    awaited.addAll(Set.of(Role.TRANSMITTER, Role.RECEIVER));
    awaited.forEach(end -> ends.accept(end, new Message.Tune(agreedGroup, wish)));
  }

  private long groupsOfNotice() {
    Schedule schedule = link.schedule();
    // On the virtual clock the transmitter is at most the spacing ahead of the last slot that came
    // by here, with one more group prepared.
    double slots = link.realtime() ? NOTICE_NANOS / schedule.slotNanos() : schedule.spacing();
    return 2 + (long) (slots / schedule.rounds());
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
