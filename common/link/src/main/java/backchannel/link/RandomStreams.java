package backchannel.link;

/** The independent random streams that one seed gives. Changing a number changes every result. */
public final class RandomStreams {
  public static final long TEST_BITS = 1;
  public static final long FILL_BITS = 2;
  public static final long WHITENING = 3;
  public static final long FORWARD_NOISE = 4;
  public static final long FEEDBACK_NOISE = 5;
  public static final long FORWARD_LOSS = 6;
  public static final long FEEDBACK_LOSS = 7;
  public static final long FORWARD_JITTER = 8;
  public static final long FEEDBACK_JITTER = 9;

  private RandomStreams() {}
}
