package backchannel.coding.matrixfile;

/**
 * Makes a matrix of the whole numbers in a file: they are its bits, or the shifts of its blocks.
 */
interface Table {
  /** Follows a refusal of numbers that are not bits. */
  String KEYS_FOR_BARE_TABLES =
      "a table of shifts needs outer.lifting, and a DVB-S2 address table outer.columns";

  int least();

  int greatest();

  default boolean allows(double entry) {
    return entry >= least() && entry <= greatest() && entry == Math.rint(entry);
  }

  /** Why an entry is not allowed. {@code shown} is how the file spells it. */
  String objection(double entry, String shown);

  /** Whether the entries are the matrix's own, so that one that a file leaves out is 0. */
  default boolean holdsBits() {
    return least() == 0;
  }

  /** Takes an entry that it allows, in any order. */
  void put(int row, int column, int entry);

  /** The matrix, given the size of the table. */
  MatrixFile build(int rows, int columns);
}
