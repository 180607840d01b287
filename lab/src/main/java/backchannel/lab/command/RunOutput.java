package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Summary;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.store.ResultFolder;
import backchannel.experiment.store.RunFiles;
import backchannel.experiment.store.TimelineCsv;
import backchannel.lab.report.Reports;
import backchannel.transport.process.Signals;
import java.nio.file.Path;
import java.util.List;

/** What the user gets of a run: progress while it goes, then the result, printed and saved. */
final class RunOutput extends RunProgress {
  private final boolean json;
  private final Path folder;
  private final RunFiles files;

  /** Claims the folder given with {@code --out}, or else a new one. */
  RunOutput(OutputOptions options, String command) {
    json = options.json();
    folder = ResultFolder.create(options.folder(), command);
    files = new RunFiles(folder);
  }

  Path folder() {
    return folder;
  }

  @Override
  public void row(TimelineRow row) {
    timelineLine(TimelineCsv.line(row));
  }

  @Override
  public void timelineLine(String line) {
    files.add(line);
  }

  /** Takes back what was claimed, when a run turns out to be impossible before it began. */
  void abandon() {
    close();
    files.discard();
  }

  /**
   * Prints the outcome, saves it with its report, and returns the exit code. The result is printed
   * even when it cannot be saved.
   */
  int finish(Outcome outcome) {
    close();
    Result result = outcome.result();
    RunFailedException unsaved = null;
    try {
      files.finish(outcome);
    } catch (RunFailedException e) {
      unsaved = e;
    }
    int code = print(result, json);
    if (code == 0) {
      Signals.completed();
    }
    if (unsaved != null) {
      throw unsaved;
    }
    Reports.write(List.of(folder), folder);
    System.err.println("Saved in " + folder + ".");
    return code;
  }

  /** What to say of a stream that did not come out whole. */
  static String cutShort(long bytes) {
    return "The stream is not whole: " + bytes + " bytes came out.";
  }

  /** Prints the result and its warnings, and returns the exit code. */
  static int print(Result result, boolean json) {
    System.out.println(json ? Json.pretty(result) : Summary.of(result));
    for (String warning : result.warnings()) {
      (json ? System.err : System.out).println("Warning: " + warning);
    }
    if (result.error() != null) {
      System.err.println(result.error());
    }
    return result.status() == Result.Status.COMPLETED ? 0 : Program.FAILED;
  }
}
