package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.store.ResultFolder;
import backchannel.experiment.store.RunFiles;
import backchannel.lab.text.Progress;
import java.nio.file.Path;
import java.util.function.Consumer;

/** What the user gets of a run: progress while it goes, then the result, printed and saved. */
public final class RunOutput implements RunObserver {
  private final boolean json;
  private final Path folder;
  private final RunFiles files;
  private final Progress progress = new Progress();

  /** Claims the folder given with {@code --out}, or else a new one. */
  public RunOutput(OutputOptions options, String command) {
    json = options.json();
    folder = ResultFolder.create(options.folder(), command);
    files = new RunFiles(folder);
  }

  public Path folder() {
    return folder;
  }

  @Override
  public void note(String sentence) {
    progress.log(sentence);
  }

  @Override
  public void progress(Result soFar, double fraction) {
    if (soFar.frames() > 0) {
      progress.show(fraction, Summary.line(soFar));
    }
  }

  @Override
  public void row(TimelineRow row) {
    files.add(row);
  }

  /** Takes back what was claimed, when a run turns out to be impossible before it began. */
  public void abandon() {
    progress.close();
    files.discard();
  }

  /**
   * Prints and saves the outcome, and returns the exit code. The result is printed even when it
   * cannot be saved.
   *
   * @param saved is given the folder, to add to
   */
  public int finish(Outcome outcome, Consumer<Path> saved) {
    progress.close();
    Result result = outcome.result();
    RunFailedException unsaved = null;
    try {
      files.finish(outcome);
    } catch (RunFailedException e) {
      unsaved = e;
    }
    System.out.println(json ? Json.pretty(result) : Summary.of(result));
    result
        .warnings()
        .forEach(warning -> (json ? System.err : System.out).println("Warning: " + warning));
    if (result.error() != null) {
      System.err.println(result.error());
    }
    if (unsaved != null) {
      throw unsaved;
    }
    saved.accept(folder);
    System.err.println("Saved in " + folder + ".");
    return result.status() == Result.Status.COMPLETED ? 0 : Program.FAILED;
  }
}
