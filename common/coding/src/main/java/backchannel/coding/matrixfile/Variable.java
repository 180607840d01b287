package backchannel.coding.matrixfile;

/** Something that MATLAB, Octave or NumPy saved. Its name is empty if the format has no names. */
sealed interface Variable {
  /** The most variables in a file, counting those inside others. */
  int MAX_COUNT = 100_000;

  /** The most structs and cells around a variable. */
  int MAX_DEPTH = 20;

  String name();

  /** A real array of two dimensions. A sparse one leaves out its zeros. */
  record Matrix(String name, int rows, int columns, boolean sparse, Entries entries)
      implements Variable {}

  /** Anything else. {@code kind} follows "is", as in "a cell array". */
  record Other(String name, String kind) implements Variable {}

  /** The entries of a matrix, which are read only when asked for. */
  interface Entries {
    /** Gives only places inside the matrix, and refuses a file that has others. */
    void forEach(Visitor visitor);
  }

  /** Takes an entry. Rows and columns count from 0. */
  interface Visitor {
    void accept(int row, int column, double entry);
  }

  static void requireRoom(Source file, int count, int depth) {
    if (count >= MAX_COUNT || depth > MAX_DEPTH) {
      throw file.errorInFile(
          "has more than the limit of "
              + (depth > MAX_DEPTH ? MAX_DEPTH + " levels of nesting" : MAX_COUNT + " variables")
              + "; save the matrix by itself");
    }
  }

  /** A name from a file as it is safe to print and to nest. */
  static String tidy(String name) {
    return name.substring(0, Math.min(name.length(), 63)).replaceAll("\\p{Cc}", "?");
  }
}
