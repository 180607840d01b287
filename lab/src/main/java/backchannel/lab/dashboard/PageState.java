package backchannel.lab.dashboard;

import backchannel.coding.modulation.Modulation;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.LinkDescription;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.result.Tuning;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Message;
import backchannel.transport.wire.Hop;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that the page shows, as named parts and a short history. A viewer gets what has changed since
 * its last update, so nothing is queued for it. It belongs to the server's thread.
 */
final class PageState {
  /** A minute of rows, with the error rates that come between them. */
  private static final int MOST_HISTORY = 720;

  private static final int MOST_IDEAL_BITS = 8;

  /** Longer than ping waits between its requests. */
  private static final double IDLE_SECONDS = 1.5;

  private record Stamped(long version, String name, Object value) {}

  /** What does not change during a run. {@code ideal} has the values of each modulation point. */
  record Plan(
      String title,
      boolean onBlocks,
      int dimensions,
      List<Float> ideal,
      int rounds,
      boolean realtime,
      boolean adaptive,
      double sampleRate,
      double loopBudgetUs,
      String forwardKey,
      String feedbackKey,
      LinkSetting initial,
      boolean tunable,
      boolean outside,
      boolean radios) {}

  /**
   * {@code phase} is waiting, warming, starting, running or idle, and at last the result's status.
   */
  record Status(String phase, @Nullable Double fraction, @Nullable String error) {}

  /** A role. {@code process} is null until it has joined. */
  record RoleState(String role, boolean present, Result.@Nullable Process process) {}

  record Tuned(LinkSetting setting, @Nullable String refusal) {}

  /** The result so far, and the setting of its latest frames if it is tuned. */
  record Counts(Result result, Tuning.@Nullable Setting current) {}

  /** The error rates so far at the current setting. */
  record Rates(
      double timeS,
      @Nullable Double fer,
      @Nullable List<Double> ferInterval,
      @Nullable Double ber) {}

  private final Map<String, Stamped> parts = new LinkedHashMap<>();
  private final Deque<Stamped> history = new ArrayDeque<>();
  private final Map<Role, RoleState> roles = new EnumMap<>(Role.class);
  private final Map<Hop, Spectrum> spectra = new EnumMap<>(Hop.class);
  private long version;
  private double timeS;
  private long slotsSent;

  /** How long the stream had run when a slot with data was last counted. */
  private double busySeconds;

  PageState() {
    for (Role role : Role.values()) {
      endChanged(role, role == Role.CHANNEL ? Machine.thisProcess() : null);
    }
  }

  long version() {
    return version;
  }

  /** What has changed since that version, as JSON. */
  String since(long seen) {
    Map<String, Object> update = new HashMap<>();
    Map<String, List<Object>> series = new HashMap<>();
    for (Stamped part : parts.values()) {
      if (part.version > seen) {
        update.put(part.name, part.value);
      }
    }
    for (Stamped point : history) {
      if (point.version > seen) {
        series.computeIfAbsent(point.name, unused -> new ArrayList<>()).add(point.value);
      }
    }
    update.putAll(series);
    return Json.compact(update);
  }

  private void show(String name, Object value) {
    parts.put(name, new Stamped(++version, name, value));
  }

  private void append(String name, Object value) {
    if (history.size() == MOST_HISTORY) {
      history.remove();
    }
    history.add(new Stamped(++version, name, value));
  }

  void planned(LinkDesign link, boolean tunable) {
    Experiment experiment = link.experiment();
    Modulation modulation = experiment.modulation();
    String title =
        String.format(
            Locale.ROOT,
            "%s (%d, %d), %s",
            experiment.outer().provider().name(),
            link.air().frames().outer().length(),
            link.air().frames().outer().infoBits(),
            LinkDescription.of(Experiments.toJson(experiment)).scheme());
    show(
        "plan",
        new Plan(
            title,
            modulation == null,
            link.air().layout().dimensions(),
            modulation == null ? List.of() : ideal(modulation),
            link.air().schedule().rounds(),
            link.experiment().stream().realtime(),
            experiment.stream().adaptive(),
            experiment.stream().sampleRate(),
            link.air().format().loopBudgetNanos() / 1e3,
            experiment.forward().ebn0Db() != null ? "ebn0_db" : "esn0_db",
            experiment.feedback().noiseKey(),
            LinkSetting.of(experiment),
            tunable,
            experiment.outsideMedia() > 0,
            experiment.hasRadios()));
    tuned(LinkSetting.of(experiment), null);
  }

  /** The points of a constellation, unless they are so many that they would hide the estimates. */
  private static List<Float> ideal(Modulation modulation) {
    int width = modulation.bitsPerSymbol();
    int points = width > MOST_IDEAL_BITS ? 0 : 1 << width;
    byte[] bits = new byte[points * width];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) (((i / width) >> (i % width)) & 1);
    }
    float[] values = new float[points * modulation.dimensions()];
    modulation.newModem().map(bits, values);
    List<Float> ideal = new ArrayList<>();
    for (float value : values) {
      ideal.add(value);
    }
    return ideal;
  }

  void endChanged(Role role, Result.@Nullable Process process) {
    RoleState before = roles.get(role);
    roles.put(
        role,
        new RoleState(
            role.label(),
            process != null,
            process == null && before != null ? before.process : process));
    show("seats", List.copyOf(roles.values()));
    boolean full = roles.values().stream().allMatch(RoleState::present);
    if (!parts.containsKey("counts")) {
      show("status", new Status(full ? "warming" : "waiting", null, null));
    }
  }

  void tuned(LinkSetting setting, @Nullable String refusal) {
    show("tuned", new Tuned(setting, refusal));
  }

  void unlocked(List<String> diagnoses) {
    show("unlocked", diagnoses);
  }

  void constellation(Message.Constellation constellation) {
    show("constellation", constellation);
  }

  void samples(Hop hop, float[] samples) {
    show(
        hop.name().toLowerCase(Locale.ROOT),
        spectra.computeIfAbsent(hop, unused -> new Spectrum()).add(samples));
  }

  void row(TimelineRow row) {
    timeS = row.timeS();
    append("rows", row);
  }

  void progress(Result soFar, double fraction) {
    // With no new slot, only a pause of the payload moves the stream's time on.
    Double seconds = soFar.throughput().seconds();
    if (seconds != null && soFar.count(Count.SENT) != slotsSent) {
      slotsSent = soFar.count(Count.SENT);
      busySeconds = seconds;
    }
    boolean idle = seconds != null && (slotsSent == 0 || seconds - busySeconds > IDLE_SECONDS);
    String phase = idle ? "idle" : soFar.count(Count.SENT) > 0 ? "running" : "starting";
    show("status", new Status(phase, Double.isFinite(fraction) ? fraction : null, null));
    count(soFar);
  }

  void finished(Result result) {
    show(
        "status",
        new Status(result.status().name().toLowerCase(Locale.ROOT), null, result.error()));
    count(result.ended(NullNode.getInstance(), result.status(), result.error()));
  }

  private void count(Result result) {
    Tuning tuning = result.tuning();
    Tuning.Setting current = tuning == null ? null : tuning.current().orElse(null);
    show("counts", new Counts(result, current));
    append(
        "rates",
        current == null
            ? new Rates(timeS, result.fer(), result.ferInterval(), result.ber())
            : new Rates(timeS, current.fer(), current.ferInterval(), current.ber()));
  }
}
