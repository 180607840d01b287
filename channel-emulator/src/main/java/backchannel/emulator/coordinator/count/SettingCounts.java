package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkSetting;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Tuning;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Pause;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts a tuned run setting by setting. A frame counts for a new setting only if both ends have
 * said that they made it with that setting, so no delay of a message can put it in the wrong one.
 */
public final class SettingCounts extends FrameCounter.Reader {
  private static final double WINDOW_NANOS = 500e6;

  private final Map<LinkSetting, Account> accounts = new LinkedHashMap<>();
  private final Deque<Change> coming = new ArrayDeque<>();
  private Change current;
  private @Nullable Account open;
  private long framesUnassigned;
  private final long windowSlots;
  private long windowStart;
  private long windowGroups;
  private long lastWindowGroups;
  private boolean pauses;

  /** What a setting has counted, and its last statement, whose intervals are slow to work out. */
  private static final class Account {
    final Counters counters;
    final List<Tuning.Visit> visits = new ArrayList<>();
    final Change first;
    Tuning.@Nullable Setting statement;

    Account(Change first) {
      this.first = first;
      counters = new Counters(first.link.air().schedule(), first.link.framesPerFade());
    }
  }

  /** A change of setting that has been announced. */
  public static final class Change {
    private final long firstGroup;
    private final LinkSetting setting;
    private final LinkDesign link;
    private long firstAgreedGroup = Long.MAX_VALUE;

    private Change(long firstGroup, LinkSetting setting, LinkDesign link) {
      this.firstGroup = firstGroup;
      this.setting = setting;
      this.link = link;
    }

    /** Both ends have the new setting from this group on. */
    public void agreed(long group) {
      firstAgreedGroup = group;
    }
  }

  SettingCounts(LinkDesign link) {
    current = new Change(0, LinkSetting.of(link.experiment()), link);
    current.agreed(0);
    windowSlots = (long) Math.ceil(WINDOW_NANOS / link.air().schedule().slotNanos());
  }

  /** Learns that the channel changes the setting at a group that is yet to be counted. */
  public Change expect(long firstGroup, LinkSetting setting, LinkDesign link) {
    Change change = new Change(firstGroup, setting, link);
    coming.add(change);
    return change;
  }

  /** The groups of about the last second; endless if the payload has never paused. */
  public long recentGroups() {
    return pauses ? lastWindowGroups + windowGroups : Long.MAX_VALUE;
  }

  private void reach(long slot) {
    if (slot - windowStart >= windowSlots) {
      windowStart = slot;
      lastWindowGroups = windowGroups;
      windowGroups = 0;
    }
  }

  @Override
  void pause(Pause pause) {
    pauses = true;
    reach(pause.slot);
  }

  @Override
  void group(long index, GroupRecord group) {
    reach(group.firstSlot());
    windowGroups++;
    while (!coming.isEmpty() && index >= coming.element().firstGroup) {
      current = coming.remove();
      open = null;
    }
    if (open == null && index >= current.firstAgreedGroup) {
      open = accounts.computeIfAbsent(current.setting, unused -> new Account(current));
      LinkDesign link = current.link;
      open.visits.add(
          new Tuning.Visit(
              index * link.air().layout().frames(),
              link.air().schedule().dueNanos(group.firstSlot()) / 1e9));
    }
    if (open != null) {
      open.counters.addSlots(group);
      open.statement = null;
    }
  }

  @Override
  boolean frame(long frame, GroupRecord group, int place) {
    if (open != null) {
      open.counters.addFrame(group, place);
    } else if (!group.apart()) {
      framesUnassigned++;
    }
    return false;
  }

  /** The result of the whole run, with the counts of each setting. */
  Result result(LinkDesign link, Tally total, Results.Circumstances run) {
    List<String> warnings = new ArrayList<>();
    warnings.add(
        "The setting was changed during the run, so the error rates and SNRs are given for each setting, and the totals mix them.");
    if (framesUnassigned > 0) {
      warnings.add(
          "An end learned of a change too late for "
              + framesUnassigned
              + " frames, which count in the totals but in no setting.");
    }
    warnings.addAll(Warnings.ofStream(link, total, run));
    List<Tuning.Setting> settings = new ArrayList<>();
    for (Account account : accounts.values()) {
      if (account.statement == null) {
        account.statement = statement(account, run);
      }
      settings.add(account.statement);
      for (String warning : Warnings.ofCode(account.first.link, account.counters.tally(), run)) {
        warnings.add("At " + account.statement.describe() + ": " + warning);
      }
    }
    return new Tuning(settings, framesUnassigned).addTo(Results.of(link, total, run), warnings);
  }

  private static Tuning.Setting statement(Account account, Results.Circumstances run) {
    LinkDesign link = account.first.link;
    ObjectNode fields = Json.MAPPER.valueToTree(Results.of(link, account.counters.tally(), run));
    fields
        .put("noise_variance", link.budget().quality().sigma2())
        .put("feedback_snr_db", link.experiment().feedback().snrDb())
        .put("feedback_esn0_db", link.experiment().feedback().esn0Db())
        .put("feedback_on", account.first.setting.feedbackOn())
        .putPOJO("visits", account.visits);
    return Json.MAPPER.convertValue(fields, Tuning.Setting.class);
  }
}
