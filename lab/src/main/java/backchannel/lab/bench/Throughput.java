package backchannel.lab.bench;

import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.transport.profile.Profiler;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Runs one experiment flat out, on the virtual clock. */
final class Throughput {
  private final Trials trials;
  private final List<String> settings;

  /** {@code settings} must leave the sample rate at 1 MS/s. */
  Throughput(Trials trials, List<String> settings) {
    this.trials = trials;
    this.settings = settings;
  }

  Result run(double samples) {
    List<String> all = new ArrayList<>(settings);
    all.add("stream.clock=virtual");
    all.add("stop.duration=" + Math.ceil(samples) + "us");
    return trials.run(all).result();
  }

  /** Samples a second over some four seconds, once the processes are warm. */
  double samplesPerSecond() {
    double rate = Trials.rate(run(6e7));
    rate = Trials.rate(run(3 * rate));
    return Trials.rate(run(4 * rate));
  }

  /** Finds where the time goes. Starting the profiler undoes some of the compiler's work. */
  BenchResult.Link profile(double rate) {
    trials.roles().startProfiles();
    Result result = run(3 * rate);
    double samples = (double) result.count(Count.SENT) * result.slots().samples();
    Map<Role, Profiler.Profile> profiles = trials.roles().finishProfiles();
    return new BenchResult.Link(
        rate,
        nanosEach(profiles, Profiler.Profile::byActivity, samples),
        nanosEach(profiles, Profiler.Profile::byThread, samples));
  }

  private static Map<String, Map<String, Double>> nanosEach(
      Map<Role, Profiler.Profile> profiles,
      Function<Profiler.Profile, Map<String, Double>> seconds,
      double samples) {
    Map<String, Map<String, Double>> byRole = new LinkedHashMap<>();
    profiles.forEach(
        (role, profile) -> {
          Map<String, Double> nanos = new LinkedHashMap<>();
          seconds
              .apply(profile)
              .forEach((name, time) -> nanos.put(name, Math.round(1e11 * time / samples) / 100.0));
          byRole.put(role.label(), nanos);
        });
    return byRole;
  }
}
