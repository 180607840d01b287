package backchannel.coding.matrixfile;

import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a matrix is called. Only that tells a generator from parity checks. */
final class MatrixNames {
  private static final Pattern ASSIGNMENT = Pattern.compile("(?!(?i:sep)=)([A-Za-z_][\\w.]*) *=");
  private static final Pattern CHECKS = Pattern.compile("\\bH\\b");
  private static final Pattern GENERATOR =
      Pattern.compile("^g$|\\b(G(?i:\\d*|t|sys|mat|matrix)|(?i:gen(erator)?(mat|matrix)?))\\b");

  private MatrixNames() {}

  /** For a format with no variables: the name in {@code G = [...]}, or else the file's own. */
  static String ofTheOnly(InputFile file) {
    if (file instanceof TextFile text) {
      Matcher assignment = ASSIGNMENT.matcher(new Tokens(text).ahead());
      if (assignment.lookingAt()) {
        return Variable.tidy(assignment.group(1));
      }
    }
    return file.name().replaceFirst("\\.[^.]*$", "");
  }

  static boolean isOfAGenerator(String name) {
    String words = name.substring(name.lastIndexOf('.') + 1).replace('_', ' ');
    return GENERATOR.matcher(words).find() && !CHECKS.matcher(words).find();
  }
}
