package backchannel.emulator.coordinator.count;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Diagnosis.Finding;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.Survey;
import backchannel.phy.waveform.Waveforms;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a survey into words, with advice in the keys of the direction's medium. */
final class SurveyReading {
  /** Noise has one value at each extreme, and a clipped signal a few in a hundred. */
  private static final double CLIPPED_SHARE = 0.02;

  /** A radio's extreme below this is no clipping: the converter has that few steps in use. */
  private static final double NEAR_FULL_SCALE = 0.25;

  private static final double CLEAR_MATCH = 0.3;

  /** A band is the wrong width if it is off by this factor. */
  private static final double WIDTH_FACTOR = 1.35;

  private final Experiment experiment;
  private final LinkDirection direction;
  private final Direction keys;
  private final Survey survey;
  private final double sampleRate;
  private final double symbolRate;

  /** The medium's own power over the survey's: what a flowgraph returns is scaled back. */
  private final double scale;

  SurveyReading(Experiment experiment, LinkDirection direction, Survey survey) {
    this.experiment = experiment;
    this.direction = direction;
    this.survey = survey;
    keys = experiment.direction(direction);
    sampleRate = experiment.stream().sampleRate();
    symbolRate = sampleRate / experiment.waveform().samplesPerSymbol();
    scale = keys.zmq() == null ? 1 : Decibels.fromDb(keys.levelDb());
  }

  Diagnosis diagnosis() {
    Finding finding = finding();
    String advice =
        switch (keys.medium()) {
          case RADIO -> adviceForRadios(finding);
          case ZMQ -> adviceForFlowgraph(finding);
          case MODEL -> adviceForModel(finding);
        };
    return new Diagnosis(
        direction == LinkDirection.FORWARD ? "receiver" : "transmitter",
        finding,
        heard(finding) + " " + advice.replace("@", direction.key()));
  }

  private Finding finding() {
    Survey.Signal band = survey.band();
    if (Double.isNaN(survey.power())) {
      return Finding.NO_SAMPLES;
    } else if (!(survey.power() - survey.dcPower() > 1e-6 * survey.power())) {
      return survey.extreme() > NEAR_FULL_SCALE && keys.radios() != null
          ? Finding.CLIPPING
          : Finding.ZEROS;
    } else if (survey.extremeShare() > CLIPPED_SHARE && survey.preambleMatch() < 2 * CLEAR_MATCH) {
      return keys.radios() != null && survey.extreme() < NEAR_FULL_SCALE
          ? Finding.COARSE
          : Finding.CLIPPING;
    } else if (band.power() > 0
        && Math.abs(band.centre()) * sampleRate > Waveforms.searchRangeHz(experiment)) {
      return Finding.BEYOND_RANGE;
    } else if (survey.preambleMatch() > CLEAR_MATCH) {
      return Finding.PREAMBLE;
    } else if (survey.tone().power() > survey.noisePower() + band.power()) {
      return Finding.TONE;
    } else if (band.power() > 0) {
      double ratio = band.width() * sampleRate / symbolRate;
      return Math.max(ratio, 1 / ratio) > WIDTH_FACTOR ? Finding.WRONG_WIDTH : Finding.NO_PREAMBLE;
    }
    return Finding.NOISE;
  }

  private String heard(Finding finding) {
    if (finding == Finding.NO_SAMPLES) {
      return "All its samples are lost on the way.";
    } else if (finding == Finding.ZEROS) {
      return survey.power() == 0
          ? "Its samples are all zeros."
          : "Its samples are a constant, at " + level(survey.power()) + ".";
    }
    String levels = "It hears " + level(survey.power()) + " in all";
    if (finding == Finding.CLIPPING || finding == Finding.COARSE) {
      return levels
          + String.format(
              Locale.ROOT,
              ", and %.0f%% of the values %s ±%.2g.",
              100 * survey.extremeShare(),
              finding == Finding.CLIPPING ? "are clipped, at" : "are the largest that occur,",
              survey.extreme() * Math.sqrt(scale));
    }
    Survey.Signal band = survey.band();
    Survey.Signal tone = survey.tone();
    List<String> parts = new ArrayList<>();
    if (band.power() > 0) {
      parts.add(
          "a signal of %s, about %s wide and %s off centre"
              .formatted(level(band.power()), kilohertz(band.width() * sampleRate), offset(band)));
    }
    if (tone.power() > survey.noisePower() / 10) {
      parts.add("a tone of " + level(tone.power()) + " at " + offset(tone));
    }
    if (survey.dcPower() > survey.noisePower() / 10 + band.power() / 10) {
      parts.add("a DC spike of " + level(survey.dcPower()));
    }
    if (parts.isEmpty()) {
      return "It hears "
          + level(survey.power())
          + ", with the flat spectrum of noise. "
          + meaning(finding);
    }
    parts.add("noise of " + level(survey.noisePower()));
    return levels + ": " + String.join("; ", parts) + ". " + meaning(finding);
  }

  private String meaning(Finding finding) {
    String range = "±" + kilohertz(Waveforms.searchRangeHz(experiment));
    return switch (finding) {
      case BEYOND_RANGE -> "The search covers only " + range + ".";
      case PREAMBLE ->
          String.format(
              Locale.ROOT,
              "The preamble is there, with a match of %.0f%%, but the pilots after it do not fit.",
              100 * survey.preambleMatch());
      case WRONG_WIDTH -> "The stream would be " + kilohertz(symbolRate) + " wide.";
      default -> "No preamble shows within " + range + ".";
    };
  }

  private static String adviceForRadios(Finding finding) {
    String reference = "give both radios one reference with clock_source";
    return switch (finding) {
      case NO_SAMPLES -> "The machine or the radio's bus is too slow: lower stream.sample_rate.";
      case ZEROS, COARSE -> "Raise @.rx.gain_db, and check @.rx.antenna and @.rx.channel.";
      case CLIPPING -> "Lower @.rx.gain_db or @.tx.gain_db, or add an attenuator.";
      case BEYOND_RANGE -> "Raise stream.sample_rate, lower @.carrier_hz, or " + reference + ".";
      case PREAMBLE ->
          "Samples may be dropped, or the carriers too far apart or unsteady: look for overflows, try another stream.sample_rate, or "
              + reference
              + ".";
      case WRONG_WIDTH, NO_PREAMBLE ->
          "It may be another sender's: try a cable or another @.carrier_hz. Otherwise check that both radios keep stream.sample_rate, and that bandwidth_hz is no narrower.";
      case TONE ->
          "If that is the sender's carrier leaking, raise @.level_db; otherwise try a cable or another @.carrier_hz.";
      case NOISE ->
          "Check the cable, @.tx.antenna and @.rx.antenna, then raise @.tx.gain_db or @.rx.gain_db. If the crystals may be further apart than that, raise stream.sample_rate, or "
              + reference
              + ".";
    };
  }

  private static String adviceForFlowgraph(Finding finding) {
    return switch (finding) {
      case NO_SAMPLES -> "Check @.loss, and that the flowgraph runs.";
      case ZEROS, COARSE -> "Check that the flowgraph joins @.send to @.receive, and its gains.";
      case CLIPPING -> "Lower @.level_db, or the gain in the flowgraph.";
      case BEYOND_RANGE -> "Lower the flowgraph's frequency offset, or raise stream.sample_rate.";
      case PREAMBLE ->
          "Check that the flowgraph drops no samples, and its frequency and clock offsets.";
      case WRONG_WIDTH, NO_PREAMBLE ->
          "Check that the flowgraph keeps stream.sample_rate, and that it returns what @.send gives it.";
      case TONE, NOISE ->
          "Raise @.level_db or lower the flowgraph's noise, and check its frequency offset and that it joins @.send to @.receive.";
    };
  }

  private String adviceForModel(Finding finding) {
    boolean byEsn0 = direction == LinkDirection.FORWARD || experiment.feedback().esn0Db() != null;
    String snr = byEsn0 ? "@.esn0_db" : "@.snr_db";
    return switch (finding) {
      case NO_SAMPLES -> "Lower @.loss.";
      case ZEROS, COARSE, CLIPPING -> "Check @.quantizer and @.dc_offset_db.";
      case BEYOND_RANGE -> "Lower @.frequency_offset_hz, or raise stream.sample_rate.";
      case TONE -> "Lower @.interference.power_db.";
      case PREAMBLE, WRONG_WIDTH, NO_PREAMBLE ->
          "Lower the offsets, drift, fading, echoes, interference or loss under @.";
      case NOISE -> "Raise " + snr + ", or lower the offsets, fading or interference under @.";
    };
  }

  /** The emulator has no full scale: its 0 dB is the power that is sent. */
  private String level(double power) {
    return String.format(
        Locale.ROOT,
        "%.1f %s",
        Math.max(-300, Decibels.toDb(power * scale)),
        keys.outside() ? "dBFS" : "dB");
  }

  private String offset(Survey.Signal signal) {
    double hz = signal.centre() * sampleRate;
    Direction.Radios radios = keys.radios();
    return (hz > 0 ? "+" : "")
        + kilohertz(hz)
        + (radios == null ? "" : " (" + rounded(Math.abs(1e6 * hz / radios.carrierHz())) + " ppm)");
  }

  private static String kilohertz(double hz) {
    return rounded(hz / 1e3) + " kHz";
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
