package backchannel.experiment.result;

import static backchannel.experiment.result.SummaryLines.format;

import backchannel.coding.text.Names;
import backchannel.experiment.failure.Failures;
import java.util.Optional;

/** A result in words, to be read at a glance. */
public final class Summary {
  private Summary() {}

  /** The whole summary, without the warnings. */
  public static String of(Result result) {
    SummaryLines lines = new SummaryLines();
    heading(result, lines);
    if (result.mixedSettings().isEmpty()) {
      CodeSummary.add(result, lines);
    } else {
      for (Tuning.Setting setting : result.mixedSettings()) {
        lines.add("Setting", "%s", setting.describe());
        CodeSummary.add(setting.within(result), lines);
        lines.text.add("");
      }
      lines.add("All settings", "%d frames, %d wrong", result.frames(), result.frameErrors());
    }
    StreamSummary.add(result, lines);
    return lines.text.toString();
  }

  /** One line, for progress. */
  public static String line(Result result) {
    if (result.live()) {
      return TrafficSummary.brief(result)
          + format("%d frames, %d wrong", result.frames(), result.frameErrors());
    }
    Result.Inner inner =
        Optional.ofNullable(result.tuning())
            .flatMap(Tuning::current)
            .map(Tuning.Setting::inner)
            .orElse(result.inner());
    String snr = format("SNR %.2f dB, ", SummaryLines.db(inner.snrMeasured()));
    long lost = result.count(Count.FORWARD_LOST) + result.count(Count.FEEDBACK_LOST);
    return format(
        "%d frames, %d wrong, %s%d late, %d slots lost",
        result.frames(), result.frameErrors(), snr, result.count(Count.FRAMES_LATE), lost);
  }

  private static void heading(Result result, SummaryLines lines) {
    LinkDescription link = result.link();
    lines.add("Link", "%s, %s", Failures.printable(link.outerCode()), link.scheme());
    if (result.mixedSettings().isEmpty()) {
      String forward = format("Eb/N0 %.2f dB, Es/N0 %.2f dB", result.ebn0Db(), result.esn0Db());
      // Where blocks stop early, Eb/N0 is known only as measured.
      forward =
          result.slots().stopSignal() == null ? forward : format("Es/N0 %.2f dB", result.esn0Db());
      String noise =
          Tuning.describeNoise(
              link.feedbackSnrDb(), link.feedbackEsn0Db(), link.feedbackNoiseVariance());
      lines.add("Channel", "%s, feedback %s", forward, noise);
      lines.add("Forward ρ", "%.2f dB on each real value that is used", result.rhoDb());
    } else {
      lines.add("Channel", "tuned during the run; each setting is counted apart");
    }
    if (result.status() != Result.Status.COMPLETED) {
      lines.add("Status", "%s; these are the counts so far", Names.fold(result.status().name()));
    }
    lines.text.add("");
  }
}
