package backchannel.lab.code;

import backchannel.coding.OuterCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** What {@code code info} shows. */
public final class CodeFacts {
  private CodeFacts() {}

  public static Map<String, Object> of(String name, OuterCode code) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("code", name);
    facts.put("length", code.length());
    facts.put("info_bits", code.infoBits());
    facts.put("rate", (double) code.infoBits() / code.length());
    code.details().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .forEach(detail -> facts.putIfAbsent(detail.getKey(), detail.getValue()));
    return facts;
  }

  public static String text(Map<String, Object> facts) {
    int width = facts.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder text = new StringBuilder();
    facts.forEach(
        (name, value) ->
            text.append(name)
                .append(" ".repeat(width - name.length()))
                .append(show(value))
                .append('\n'));
    return text.toString();
  }

  private static String show(Object value) {
    if (value instanceof Double number) {
      return String.format(Locale.ROOT, "%.6g", number);
    }
    if (!(value instanceof List<?> list)) {
      return value.toString();
    }
    StringJoiner items = new StringJoiner(", ").setEmptyValue("none");
    for (int first = 0; first < list.size(); ) {
      int end = endOfRun(list, first);
      items.add(end - first > 2 ? list.get(first) + "-" + list.get(end - 1) : "" + list.get(first));
      first = end - first > 2 ? end : first + 1;
    }
    return items.toString();
  }

  /** Where the whole numbers that count up from {@code first} end. */
  private static int endOfRun(List<?> list, int first) {
    int end = first + 1;
    while (end < list.size()
        && list.get(end - 1) instanceof Integer previous
        && list.get(end).equals(previous + 1)) {
      end++;
    }
    return end;
  }
}
