package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What a run's processes and their network were like, as they report it while the run goes. */
public final class Conditions {
  private final Map<String, Result.Process> processes;
  private final Map<String, Result.Priority> priorities = new ConcurrentHashMap<>();
  private final RadioReports radios = new RadioReports();
  private final List<String> faults = new ArrayList<>();
  private List<String> causesOfLoss = List.of();
  private long packetsLost;

  Conditions(Map<String, Result.Process> processes) {
    this.processes = processes;
  }

  /** Any thread may call it. */
  public void priority(Role role, Result.Priority priority) {
    priorities.put(role.label(), priority);
  }

  public RadioReports radios() {
    return radios;
  }

  public void packetsLost(long total) {
    packetsLost = total;
  }

  long packetsLost() {
    return packetsLost;
  }

  /** Warnings to give if any packet is lost. */
  public void causesOfLoss(List<String> sentences) {
    causesOfLoss = sentences;
  }

  void fault(String sentence) {
    faults.add(sentence);
  }

  List<String> warnings() {
    return packetsLost == 0
        ? faults
        : Stream.concat(causesOfLoss.stream(), faults.stream()).toList();
  }

  Map<String, Result.Process> processes() {
    Map<String, Result.Process> scheduled = new LinkedHashMap<>(processes);
    scheduled.replaceAll((role, process) -> process.withPriority(priorities.get(role)));
    return scheduled;
  }
}
