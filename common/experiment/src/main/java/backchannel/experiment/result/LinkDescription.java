package backchannel.experiment.result;

import backchannel.coding.BadInputException;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.text.Names;
import backchannel.experiment.Experiment.ClockKind;
import backchannel.experiment.Experiment.ScheduleKind;
import backchannel.experiment.Harq.Combining;
import backchannel.experiment.LinkDirection;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The kind of link in an experiment. Unlike an {@code Experiment}, it needs no plug-in.
 *
 * @param outerCode its name, with its size and rate if it has such keys: "wimax-ldpc 2304 5/6"
 * @param modulation null if the inner scheme is one on blocks of bits
 * @param harq null without HARQ
 */
public record LinkDescription(
    String outerCode,
    @Nullable Modulation modulation,
    String innerScheme,
    int rounds,
    int transmissions,
    @Nullable Combining harq,
    @Nullable Double feedbackSnrDb,
    @Nullable Double feedbackEsn0Db,
    double feedbackNoiseVariance,
    ScheduleKind schedule,
    ClockKind clock,
    boolean halfDuplex) {

  /** Reads the canonical form, which leaves out the keys that are not in force. */
  public static LinkDescription of(JsonNode keys) {
    JsonNode outer = keys.path("outer");
    String matrix = outer.at("/matrix/name").asText();
    String size = outer.path("length").asText(outer.path("info_bits").asText(matrix));
    JsonNode snrDb = keys.at("/feedback/snr_db");
    JsonNode esn0Db = keys.at("/feedback/esn0_db");
    return new LinkDescription(
        String.join(" ", outer.path("code").asText(), size, outer.path("rate").asText()).strip(),
        named(keys.at("/modulation"), Modulation.values(), Modulation::label).orElse(null),
        keys.at("/inner/scheme").asText(),
        keys.at("/inner/rounds").asInt(),
        keys.at("/harq/transmissions").asInt(1),
        named(keys.at("/harq/combining"), Combining.values(), Enum::name).orElse(null),
        snrDb.isNumber() ? snrDb.asDouble() : null,
        esn0Db.isNumber() ? esn0Db.asDouble() : null,
        keys.at("/feedback/noise_variance").asDouble(),
        named(keys.at("/stream/schedule"), ScheduleKind.values(), Enum::name)
            .orElse(ScheduleKind.FIXED),
        named(keys.at("/stream/clock"), ClockKind.values(), Enum::name).orElse(ClockKind.REALTIME),
        keys.at("/stream/duplex").asText().equals("time"));
  }

  /** Whether that direction goes through a medium that the emulator does not control. */
  public static boolean outside(JsonNode keys, LinkDirection direction) {
    return !keys.path(direction.key()).path("medium").asText("model").equals("model");
  }

  /** Whether either does. */
  public static boolean anyOutside(JsonNode keys) {
    return outside(keys, LinkDirection.FORWARD) || outside(keys, LinkDirection.FEEDBACK);
  }

  private static <E> Optional<E> named(JsonNode word, E[] constants, Function<E, String> name) {
    for (E constant : constants) {
      if (name.apply(constant).equalsIgnoreCase(word.asText())) {
        return Optional.of(constant);
      }
    }
    if (word.isMissingNode()) {
      return Optional.empty();
    }
    throw new BadInputException(
        "A result has " + Names.quote(word.asText()) + ", which this version does not know.");
  }

  /** Whether the inner scheme is one on blocks of bits, to which no SNR applies. */
  public boolean onBlocks() {
    return modulation == null;
  }

  /** The modulation, and what is done with the feedback: "qpsk, chance-love in 2 rounds". */
  public String scheme() {
    return code() + (halfDuplex ? ", half duplex" : "");
  }

  private String code() {
    String carrier = modulation == null ? "" : modulation.label() + ", ";
    boolean openLoop = rounds == 1 && !onBlocks();
    String inner = innerScheme + (rounds > 1 ? " in " + rounds + " rounds" : "");
    if (harq != null) {
      String combining = harq == Combining.NONE ? "no" : Names.fold(harq.name());
      String repeats = "HARQ of up to " + transmissions + " with " + combining + " combining";
      return carrier + (openLoop ? "" : inner + ", ") + repeats;
    }
    String adaptive = schedule == ScheduleKind.ADAPTIVE ? ", adaptive schedule" : "";
    return carrier + (openLoop ? "open loop" : inner) + adaptive;
  }
}
