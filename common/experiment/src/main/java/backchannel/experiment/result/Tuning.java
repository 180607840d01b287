package backchannel.experiment.result;

import backchannel.coding.text.Numbers;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The counts of a run with {@code --tune}, setting by setting. See docs/dashboard.md.
 *
 * @param settings in the order of their first use
 * @param framesUnassigned those that an end began before it learned of a change
 */
public record Tuning(List<Setting> settings, long framesUnassigned) {
  /** What has no meaning for frames of several settings together. */
  private static final List<String> OF_ONE_SETTING =
      List.of("fer", "fer_interval", "ber", "ber_interval", "ebn0_db", "esn0_db", "rho_db");

  /** Where a stretch at one setting began: its first frame, and that frame's sample time. */
  public record Visit(long firstFrame, double timeS) {}

  /**
   * One setting, and all that was counted at it.
   *
   * @param feedbackSnrDb null unless the experiment sets the feedback noise that way
   * @param feedbackEsn0Db likewise
   */
  public record Setting(
      double ebn0Db,
      double esn0Db,
      double rhoDb,
      double noiseVariance,
      @Nullable Double feedbackSnrDb,
      @Nullable Double feedbackEsn0Db,
      boolean feedbackOn,
      List<Visit> visits,
      @JsonUnwrapped Counts counts,
      @Nullable Double fer,
      @Nullable List<Double> ferInterval,
      @Nullable Long bits,
      @Nullable Long bitErrors,
      @Nullable Double ber,
      @Nullable List<Double> berInterval,
      Result.Measured measured,
      Result.Outer outer,
      Result.Inner inner,
      Result.@Nullable Fades fades,
      Result.@Nullable Harq harq) {

    /** As in "Eb/N0 2.00 dB, feedback noise variance 0.01". */
    public String describe() {
      String noise = describeNoise(feedbackSnrDb, feedbackEsn0Db, noiseVariance);
      return String.format(
          Locale.ROOT,
          "Eb/N0 %.2f dB, feedback %s",
          ebn0Db,
          feedbackOn ? noise : "off (" + noise + ")");
    }

    /**
     * The run as it would read with only this setting's frames, and with the experiment of this
     * setting. Its slots and timing are still those of the whole run.
     */
    public Result within(Result run) {
      ObjectNode fields = Json.MAPPER.valueToTree(run);
      fields.setAll(Json.MAPPER.<ObjectNode>valueToTree(this));
      fields.putNull("tuning");
      ObjectNode experiment = fields.withObjectProperty("experiment");
      ObjectNode forward = experiment.withObjectProperty("forward");
      boolean perBit = forward.has("ebn0_db");
      forward.put(perBit ? "ebn0_db" : "esn0_db", perBit ? ebn0Db : esn0Db);
      ObjectNode feedback = experiment.withObjectProperty("feedback");
      if (feedbackSnrDb != null) {
        feedback.put("snr_db", feedbackSnrDb);
      } else if (feedbackEsn0Db != null) {
        feedback.put("esn0_db", feedbackEsn0Db);
      } else {
        feedback.put("noise_variance", noiseVariance);
      }
      if (!feedbackOn) {
        experiment.withObjectProperty("inner").retain("rounds").put("scheme", "repetition");
      }
      return Json.MAPPER.convertValue(fields, Result.class);
    }
  }

  /** The feedback noise, in the terms in which the experiment sets it. */
  static String describeNoise(@Nullable Double snrDb, @Nullable Double esn0Db, double variance) {
    return esn0Db != null
        ? SummaryLines.format("Es/N0 %.2f dB", esn0Db)
        : SummaryLines.formatOr(
            "noise variance " + Numbers.rounded(variance), "SNR %.2f dB", snrDb);
  }

  /** Whether the run's frames are not all of the setting with which it started. */
  public boolean mixed() {
    return settings.size() > 1 || framesUnassigned > 0;
  }

  /** The setting of the latest frames; empty before the first. */
  public Optional<Setting> current() {
    return settings.stream()
        .max(Comparator.comparingLong(each -> each.visits.get(each.visits.size() - 1).firstFrame));
  }

  /** Adds these counts to the result of the whole run, and takes out what a mix makes untrue. */
  public Result addTo(Result whole, List<String> warningsIfMixed) {
    ObjectNode fields = Json.MAPPER.valueToTree(whole);
    fields.set("tuning", Json.MAPPER.valueToTree(this));
    if (mixed()) {
      OF_ONE_SETTING.forEach(fields::putNull);
      fields.set("inner", Json.MAPPER.valueToTree(Result.Inner.NONE));
      fields.set("measured", Json.MAPPER.valueToTree(Result.Measured.NONE));
      fields.set("warnings", Json.MAPPER.valueToTree(warningsIfMixed));
    }
    return Json.MAPPER.convertValue(fields, Result.class);
  }
}
