package backchannel.lab.code;

import backchannel.coding.CodeProvider;
import backchannel.coding.Key;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code code list} shows. */
public record CodeList(List<Code> outer, List<Code> inner) {
  /** A code. {@code plugin} is its jar, or null if it is built in. */
  public record Code(
      String name, String description, @Nullable String plugin, List<Setting> keys) {}

  /** A key of a code. */
  public record Setting(
      String name,
      String type,
      @JsonProperty("default") @Nullable Object defaultValue,
      String values,
      String description) {}

  public static CodeList of(Catalog catalog) {
    return new CodeList(
        catalog.outerCodes().stream().map(CodeList::code).toList(),
        catalog.innerCodes().stream().map(CodeList::code).toList());
  }

  private static Code code(CodeProvider provider) {
    return new Code(
        provider.name(),
        provider.description(),
        Catalog.source(provider).map(PluginFile::name).orElse(null),
        provider.keys().stream().map(CodeList::setting).toList());
  }

  private static Setting setting(Key<?> key) {
    return new Setting(
        key.name(),
        key.kind().name().toLowerCase(Locale.ROOT),
        key.defaultValue().orElse(null),
        values(key),
        key.description());
  }

  private static String values(Key<?> key) {
    String range = Numbers.show(key.min()) + " to " + Numbers.show(key.max());
    return switch (key.kind()) {
      case INTEGER -> (long) key.min() + " to " + (long) key.max();
      case NUMBER -> range;
      case FLAG -> "true or false";
      case CHOICE -> Names.either(key.choices());
      case NUMBER_OR_CHOICE -> {
        List<String> all = new ArrayList<>(key.choices());
        all.add(range);
        yield Names.either(all);
      }
      case TEXT -> "text";
      case TEXTS -> "a list";
      case VECTOR -> "a list of numbers";
      case MATRIX -> "a list of rows";
      case FILE -> "a file";
    };
  }

  public String text() {
    return "Outer codes (outer.code)\n"
        + text(outer)
        + "\nInner schemes (inner.scheme)\n"
        + text(inner);
  }

  private static String text(List<Code> codes) {
    StringBuilder text = new StringBuilder();
    for (Code code : codes) {
      String from = code.plugin() == null ? "" : " [" + code.plugin() + "]";
      text.append("\n  " + code.name() + from + ": " + code.description() + "\n");
      for (Setting key : code.keys()) {
        String head = key.name() + (key.defaultValue() == null ? "" : ": " + key.defaultValue());
        text.append("    %-28s %s (%s)\n".formatted(head, key.description(), key.values()));
      }
    }
    return text.toString();
  }
}
