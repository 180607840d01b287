package backchannel.lab.bench;

import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.launch.MultiProcessLink;
import backchannel.phy.design.LinkDesign;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Makes runs over three processes, which stay warm from one to the next.
 *
 * @param processes is told those that made each run
 */
record Trials(
    MultiProcessLink roles,
    Consumer<String> notes,
    Consumer<Map<String, Result.Process>> processes) {

  /** {@code settings} are as {@code --set} takes them. It throws unless the run completes. */
  Outcome run(List<String> settings) {
    Outcome outcome =
        roles.run(
            LinkDesign.of(Experiments.of(settings.toArray(String[]::new))),
            new RunObserver() {
              @Override
              public void note(String sentence) {
                notes.accept(sentence);
              }
            });
    Result result = outcome.result();
    if (result.status() == Result.Status.INTERRUPTED) {
      throw new CancellationException();
    }
    if (result.status() == Result.Status.FAILED) {
      throw new RunFailedException(String.valueOf(result.error()));
    }
    processes.accept(result.processes());
    return outcome;
  }

  static double rate(Result result) {
    return Objects.requireNonNull(result.throughput().samplesPerS());
  }
}
