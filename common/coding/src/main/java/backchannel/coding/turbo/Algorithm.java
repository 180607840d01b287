package backchannel.coding.turbo;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The values of the key {@code decoder}. */
enum Algorithm {
  SCALED_MAX_LOG_MAP,
  MAX_LOG_MAP,
  LOG_MAP;

  static List<String> spellings() {
    return Stream.of(values()).map(Algorithm::spelling).toList();
  }

  static Algorithm of(String spelling) {
    return valueOf(spelling.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  String spelling() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
