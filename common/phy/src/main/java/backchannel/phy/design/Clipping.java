package backchannel.phy.design;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.phy.schedule.SlotSequence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.special.Erf;

/** Says when a converter clips often enough to mislead a feedback code. */
final class Clipping {
  /** A linear code loses little until this share of its values is clipped. */
  private static final double HARMFUL_SHARE = 1e-3;

  private Clipping() {}

  static List<String> warnings(LinkDesign link) {
    List<String> warnings = new ArrayList<>();
    SlotSequence sequence = link.air().schedule().sequence();
    if (sequence.rounds() == 1 || !link.usesFeedback()) {
      return warnings;
    }
    // To a scheme on blocks of bits, one clipped value in any round can cost the frame.
    double values =
        link.experiment().modulation() == null
            ? (double) link.air().layout().frameValues() * sequence.dataSlots()
            : 1;
    link.experiment()
        .directions()
        .forEach(
            (direction, keys) -> {
              Impairments.Quantizer converter = keys.impairments().quantizer();
              double share = converter == null ? 0 : gaussianShare(converter.headroomDb());
              if (share * values > HARMFUL_SHARE) {
                warnings.add(
                    String.format(
                        Locale.ROOT,
                        "%1$s.quantizer clips %2$.2g%% of a Gaussian signal's values, and the inner code is not designed for clipping; raise %1$s.quantizer.headroom_db.",
                        direction.key(),
                        100 * share));
              } else if (converter != null) {
                Double peakDb = link.peakDbPredicted();
                if (peakDb != null && peakDb > converter.headroomDb()) {
                  warnings.add(
                      String.format(
                          Locale.ROOT,
                          "The inner code's peaks are %2$.1f dB above the mean, and it is not designed for clipping; raise %1$s.quantizer.headroom_db.",
                          direction.key(),
                          peakDb));
                }
              }
            });
    return warnings;
  }

  private static double gaussianShare(double headroomDb) {
    // Beyond 30 dB nothing is left of it, and the library's series would not end.
    return headroomDb > 30 ? 0 : Erf.erfc(Math.sqrt(Decibels.fromDb(headroomDb) / 2));
  }
}
