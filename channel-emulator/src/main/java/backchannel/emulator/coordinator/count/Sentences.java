package backchannel.emulator.coordinator.count;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Warnings as they are gathered. */
final class Sentences {
  private final List<String> all = new ArrayList<>();

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  void add(String format, Object... values) {
    all.add(String.format(Locale.ROOT, format, values));
  }

  void addAll(List<String> sentences) {
    all.addAll(sentences);
  }

  List<String> toList() {
    return List.copyOf(all);
  }
}
