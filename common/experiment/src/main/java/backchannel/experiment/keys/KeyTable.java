package backchannel.experiment.keys;

import backchannel.coding.text.Names;
import backchannel.experiment.document.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The keys of each section, apart from those that codes add. */
final class KeyTable {
  private static final List<String> DIRECTION =
      List.of(
          "delay",
          "jitter",
          "loss",
          "gain_db",
          "phase_deg",
          "frequency_offset_hz",
          "clock_offset_ppm",
          "dc_offset_db",
          "iq_imbalance",
          "multipath",
          "fading",
          "quantizer",
          "interference",
          "medium",
          "send",
          "receive",
          "level_db");

  private KeyTable() {}

  /** The keys under a dotted path, which are none if it is not a section. */
  static List<String> keys(String path) {
    return switch (path) {
      case "" ->
          List.of(
              "seed",
              "outer",
              "modulation",
              "inner",
              "harq",
              "forward",
              "feedback",
              "stream",
              "waveform",
              "stop");
      case "outer" -> List.of("code");
      case "inner" -> List.of("scheme", "rounds", "design");
      case "inner.design" -> List.of("esn0_db", "noise_variance", "measure");
      case "harq" -> List.of("transmissions", "combining", "versions", "crc_bits", "ack_symbols");
      case "forward" -> joined(List.of("ebn0_db", "esn0_db"), DIRECTION);
      case "feedback" -> joined(List.of("noise_variance", "snr_db"), DIRECTION);
      case "forward.iq_imbalance", "feedback.iq_imbalance" -> List.of("gain_db", "phase_deg");
      case "forward.fading", "feedback.fading" -> List.of("k_factor", "doppler_hz");
      case "forward.quantizer", "feedback.quantizer" -> List.of("bits", "headroom_db");
      case "forward.interference", "feedback.interference" -> List.of("recording", "power_db");
      case "stream" -> List.of("clock", "sample_rate", "margin", "transport", "schedule");
      case "waveform" -> List.of("sync", "samples_per_symbol", "equalizer_taps");
      case "stop" -> List.of("frames", "frame_errors", "duration");
      default -> List.of();
    };
  }

  /** The section under a key, with no unknown key in it. */
  static Section open(Section parent, String key) {
    Section section = parent.section(key);
    return section.allow(keys(section.path()), KeyTable::elsewhere);
  }

  /** Advice on a key that is right, but in another section. */
  static Optional<String> elsewhere(String typed) {
    List<String> places = new ArrayList<>();
    List<String> level = List.of("");
    while (places.isEmpty() && !level.isEmpty()) {
      List<String> next = new ArrayList<>();
      for (String path : level) {
        String prefix = path.isEmpty() ? "" : path + ".";
        Names.match(typed, keys(path))
            .ifPresent(k -> places.add("'" + prefix + k + (path.isEmpty() ? "' at the top" : "'")));
        keys(path).forEach(key -> next.add(prefix + key));
      }
      level = next;
    }
    return places.isEmpty()
        ? Optional.empty()
        : Optional.of("did you mean " + Names.either(places) + "?");
  }

  static List<String> joined(List<String> first, List<String> second) {
    List<String> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }
}
