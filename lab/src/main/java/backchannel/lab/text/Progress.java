package backchannel.lab.text;

/**
 * A line of progress on standard error. On a terminal it is redrawn in place. Elsewhere it is a
 * log, with a line every few seconds.
 */
public final class Progress implements AutoCloseable {
  /** The launcher sets this, since Java cannot tell whether standard error is a terminal. */
  private static final boolean TERMINAL = Boolean.getBoolean("backchannel.terminal");

  /** Not where a pipe's text is typed or shown on the terminal, which the line would overwrite. */
  private static final boolean WANTED = !"false".equals(System.getProperty("backchannel.progress"));

  private static final long PERIOD_NANOS = TERMINAL ? 100_000_000L : 2_000_000_000L;
  private static final String CLEAR_LINE = "\r\033[K";
  private static final int BAR_WIDTH = 12;

  private String shown = "";
  private long shownNanos = System.nanoTime() - PERIOD_NANOS;

  /** Shows the text, after a bar if {@code fraction} is a number. */
  public synchronized void show(double fraction, String text) {
    long now = System.nanoTime();
    if (!WANTED || now - shownNanos < PERIOD_NANOS) {
      return;
    }
    shownNanos = now;
    String line = Double.isNaN(fraction) ? text : bar(Math.min(1, fraction)) + text;
    if (!TERMINAL && line.equals(shown)) {
      // An idle link would fill its log.
      return;
    }
    shown = line;
    // Wrapping is off while the line is drawn, or a narrow terminal would scroll.
    System.err.print(TERMINAL ? CLEAR_LINE + "\033[?7l" + line + "\033[?7h" : line + "\n");
  }

  /** Prints a line that stays. */
  public synchronized void log(String line) {
    System.err.println(TERMINAL ? CLEAR_LINE + line : line);
  }

  private static String bar(double fraction) {
    int filled = (int) (fraction * BAR_WIDTH);
    return String.format(
        "[%s%s] %3d%%  ",
        "#".repeat(filled), ".".repeat(BAR_WIDTH - filled), (int) (fraction * 100));
  }

  @Override
  public synchronized void close() {
    if (TERMINAL && WANTED) {
      System.err.print(CLEAR_LINE);
    }
  }
}
