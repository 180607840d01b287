package backchannel.lab.sweep;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.result.LinkDescription;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;

/** The keys along which the forward SNR rises, so that their values make one curve. */
public final class CurveKeys {
  private static final List<String> NOISE = List.of("forward.ebn0_db", "forward.esn0_db");
  private static final List<String> FEEDBACK_NOISE =
      List.of("feedback.noise_variance", "feedback.snr_db", "feedback.esn0_db");

  /** Behind an outside medium the noise is given, and these set the signal. */
  private static final List<String> LEVELS = List.of("forward.level_db", "forward.tx.gain_db");

  private CurveKeys() {}

  /** The one of these varied keys that the curves run along: the last, if there are several. */
  public static Optional<String> along(List<String> varied) {
    return varied.stream()
        .filter(key -> isAmong(NOISE, key) || isLevel(key))
        .reduce((first, last) -> last);
  }

  /** Whether the key changes the SNR by an amount that only a measurement can tell. */
  public static boolean isLevel(String key) {
    return isAmong(LEVELS, key);
  }

  /** Puts the points of a curve in rising SNR. Only one term differs between them. */
  static double rank(Experiment point) {
    Direction forward = point.forward().direction();
    Direction.Radios radios = forward.radios();
    return LinkSetting.of(point).forwardDb()
        + forward.levelDb()
        + (radios == null ? 0 : radios.tx().gainDb());
  }

  /** Whether the key gives a noise that, in this experiment, is an outside medium's own. */
  public static boolean isGuess(String key, JsonNode experiment) {
    return noiseOf(key).filter(way -> LinkDescription.outside(experiment, way)).isPresent();
  }

  /** Refuses to vary such a key. */
  static void requireEffect(String key, Experiment point) {
    LinkDirection direction = noiseOf(key).orElse(null);
    if (direction == null || !point.direction(direction).outside()) {
      return;
    }
    Direction way = point.direction(direction);
    String name = direction.key();
    throw new BadInputException(
        "--vary %s would change no noise, since with %s.medium=%s the noise is the medium's own; vary %s instead."
            .formatted(
                key,
                name,
                Names.fold(way.medium().name()),
                (way.radios() == null ? "" : name + ".tx.gain_db or ") + name + ".level_db"));
  }

  private static Optional<LinkDirection> noiseOf(String key) {
    if (isAmong(FEEDBACK_NOISE, key)) {
      return Optional.of(LinkDirection.FEEDBACK);
    }
    return isAmong(NOISE, key) ? Optional.of(LinkDirection.FORWARD) : Optional.empty();
  }

  private static boolean isAmong(List<String> keys, String typed) {
    return keys.stream().map(Names::fold).anyMatch(Names.fold(typed)::equals);
  }
}
