package backchannel.experiment.result;

import static backchannel.experiment.result.SummaryLines.UNMEASURED;
import static backchannel.experiment.result.SummaryLines.db;
import static backchannel.experiment.result.SummaryLines.format;
import static backchannel.experiment.result.SummaryLines.formatOr;
import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the codes achieved at one setting: gain, power, error rates and HARQ. */
final class CodeSummary {
  private static final int MAX_LISTED_ROUNDS = 12;

  private CodeSummary() {}

  static void add(Result result, SummaryLines lines) {
    Result.Measured measured = result.measured();
    gain(result, measured, lines);
    lines.add(
        "Frame errors",
        "%s",
        rate("FER", result.frameErrors(), result.frames(), result.ferInterval()));
    if (result.bits() != null && result.bitErrors() != null) {
      String ber = rate("BER", result.bitErrors(), result.bits(), result.berInterval());
      lines.add("Bit errors", "%s", ber);
    }
    long late = result.count(Count.FRAMES_LATE);
    long dropped = result.count(Count.FRAMES_DROPPED);
    if (late + dropped > 0) {
      lines.add("Counted apart", "%d frames with late feedback, and %d dropped", late, dropped);
    }
    if (result.harq() != null) {
      harq(result.harq(), lines);
    }
    Goodput goodput = result.goodput();
    if (goodput != null) {
      double sent = Objects.requireNonNullElse(measured.bitsPerSample(), result.bitsPerSample());
      lines.add(
          "Goodput",
          "%.3f of the %.3f bits per sample sent%s%s",
          goodput.bitsPerSample(),
          sent,
          result.link().halfDuplex() ? ", once the turns are paid for" : "",
          result.live() ? ", padding included" : "");
      String gap = format("; the goodput is %.2f dB from Shannon's limit", goodput.gapDb());
      lines.add("Capacity", "%.3f bits per sample%s", goodput.capacity(), gap);
    }
    if (result.fades() != null) {
      String fades = result.fades().withErrors() + " of " + result.fades().count();
      lines.add("Fades", "%s had errors; the intervals allow for them", fades);
    }
    lines.add("Iterations", "%.2f a frame", result.outer().meanIterations());
  }

  private static void gain(Result result, Result.Measured measured, SummaryLines lines) {
    Result.Inner inner = result.inner();
    boolean onBlocks = result.link().onBlocks();
    OperatingPoint point = result.operatingPoint();
    if (point.measured()) {
      String levels =
          format(
              "Eb/N0 %.2f dB, Es/N0 %.2f dB, ρ %.2f dB",
              point.ebn0Db(), point.esn0Db(), point.rhoDb());
      lines.add("Measured", "%s; the figures below use these", levels);
    }
    if (onBlocks) {
      String predicted = format(", and %.2e predicted", inner.blockErrorRatePredicted());
      lines.add("Block errors", "%s%s", blockErrors(inner), predicted);
    } else {
      String snr = formatOr(UNMEASURED, "%.2f dB measured", db(inner.snrMeasured()));
      String predicted = formatOr("no prediction", "%.2f dB predicted", db(inner.snrPredicted()));
      lines.add("Inner SNR", "%s, %s", snr, predicted);
    }
    lines.add("Feedback gain", "%+.2f dB over repetition", result.inner().gainDb());
    String back = format(", and %.3f of an echo's on the way back", measured.feedbackPowerRatio());
    lines.add("Power", "%.3f of the power allowed%s", inner.powerRatio(), back);
    if (result.slots().stopSignal() != null) {
      lines.add("Mean length", "%.2f channel uses a block", inner.meanLength());
      lines.add(
          "Stop signals",
          "%s; the feedback link carried %.3f values for each channel use",
          result.slots().stopSignal(),
          measured.feedbackUsesRatio());
    }
    if (onBlocks && inner.powerByRound() != null) {
      lines.add("Power by round", "%s", powers(inner.powerByRound()));
    }
  }

  private static void harq(Result.Harq harq, SummaryLines lines) {
    List<Long> frames = harq.framesByTransmissions();
    Counts counts = harq.counts();
    String times = frames.stream().map(String::valueOf).collect(joining(", "));
    lines.add("Transmissions", "%s frames were sent 1 to %d times", times, frames.size());
    String nacks = counts.get(Count.NACKS_MISREAD) + " of " + counts.get(Count.NACKS) + " NACKs";
    String acks = counts.get(Count.ACKS_MISREAD) + " of " + counts.get(Count.ACKS) + " ACKs";
    long undetected = counts.get(Count.UNDETECTED_ERRORS);
    lines.add("Verdicts", "%s and %s misread; %d errors passed the CRC", nacks, acks, undetected);
  }

  private static String blockErrors(Result.Inner inner) {
    Long wrong = inner.blockErrors();
    Long all = inner.blocks();
    return all == null || wrong == null || inner.blockErrorInterval() == null
        ? formatOr(UNMEASURED, "%d of %d: BLER %.2e", wrong, all, inner.blockErrorRate())
        : rate("BLER", wrong, all, inner.blockErrorInterval());
  }

  private static String powers(List<Double> byRound) {
    return byRound.size() > MAX_LISTED_ROUNDS
        ? format(
            "%.3f to %.3f, over %d rounds",
            Collections.min(byRound), Collections.max(byRound), byRound.size())
        : byRound.stream().map(power -> format("%.3f", power)).collect(joining(" "));
  }

  private static String rate(String name, long errors, long all, @Nullable List<Double> interval) {
    if (interval == null) {
      return UNMEASURED;
    }
    return errors == 0
        ? format("0 of %d: %s below %.2e (95%%)", all, name, interval.get(1))
        : format(
            "%d of %d: %s %.2e (95%%: %.2e to %.2e)",
            errors, all, name, (double) errors / all, interval.get(0), interval.get(1));
  }
}
