package backchannel.coding.text;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Matches the names that users type, and quotes their words in messages. */
public final class Names {
  private static final int LONGEST_QUOTE = 60;

  private Names() {}

  /** The form in which names are compared: without letter case, spaces, hyphens or underscores. */
  public static String fold(String name) {
    StringBuilder folded = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      boolean joiner = c == '_' || Character.getType(c) == Character.DASH_PUNCTUATION;
      if (!joiner && !Character.isWhitespace(c)) {
        folded.append(Character.toLowerCase(c));
      }
    }
    return folded.toString();
  }

  /** The name that the user means, in its own spelling. */
  public static Optional<String> match(String typed, Collection<String> names) {
    if (names.contains(typed)) {
      return Optional.of(typed);
    }
    String folded = fold(typed);
    for (String name : names) {
      // A leading hyphen is a sign, and so part of the name.
      if (fold(name).equals(folded) && name.startsWith("-") == typed.startsWith("-")) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** The name that a misspelt or shortened word is closest to, if any is close. */
  public static Optional<String> nearest(String typed, Collection<String> names) {
    String folded = fold(typed);
    if (folded.length() > LONGEST_QUOTE) {
      return Optional.empty();
    }
    String best = null;
    int least = Integer.MAX_VALUE;
    for (String name : names) {
      String other = fold(name);
      int shorter = Math.min(folded.length(), other.length());
      int distance = distance(folded, other);
      boolean close =
          distance <= (shorter + 1) / 3
              || (shorter >= 3 && (other.contains(folded) || folded.contains(other)));
      if (close && distance < least) {
        best = name;
        least = distance;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edits between two words, where swapping two neighbours is one. */
  private static int distance(String a, String b) {
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int change = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(change, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }

  /** The user's words in quotes, cut short and kept to one line. */
  public static String quote(String typed) {
    String cut = typed.length() > LONGEST_QUOTE ? typed.substring(0, LONGEST_QUOTE) + "…" : typed;
    return "'" + cut.replaceAll("\\p{Cc}", " ") + "'";
  }

  /** "a, b or c". */
  public static String either(List<String> names) {
    int last = names.size() - 1;
    return last <= 0
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " or " + names.get(last);
  }
}
