package backchannel.lab.command;

import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.lab.text.Progress;

/** Shows a run's notes and its counts so far. */
class RunProgress implements RunObserver, AutoCloseable {
  private final Progress progress = new Progress();

  @Override
  public void note(String sentence) {
    progress.log(sentence);
  }

  @Override
  public void progress(Result soFar, double fraction) {
    if (soFar.frames() > 0 || (soFar.live() && soFar.throughput().seconds() != null)) {
      progress.show(fraction, Summary.line(soFar));
    }
  }

  @Override
  public void close() {
    progress.close();
  }
}
