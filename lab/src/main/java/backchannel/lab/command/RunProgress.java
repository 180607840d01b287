package backchannel.lab.command;

import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.lab.text.Progress;

/** Shows a run's notes and its counts so far. */
class RunProgress implements RunObserver, AutoCloseable {
  private final Progress progress = new Progress();
  private long counted = -1;
  private String line = "";

  @Override
  public void note(String sentence) {
    progress.log(sentence);
  }

  @Override
  public void progress(Result soFar, double fraction) {
    if (soFar.frames() > 0 || (soFar.live() && soFar.throughput().seconds() != null)) {
      // A pipe's mean rate falls in a pause, which is no news.
      long now = soFar.pipe() == null ? counted + 1 : soFar.frames() + soFar.pipe().bytes();
      line = now == counted ? line : Summary.line(soFar);
      counted = now;
      progress.show(fraction, line);
    }
  }

  @Override
  public void close() {
    progress.close();
  }
}
