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
  public static final int PILOTS = 16;
  public static final int SEGMENT_NUMBERS = 17;
  public static final int NO_ECHO_MARKER = 18;

  /** The impairments of a direction use this stream and the next. */
  public static final int FORWARD_IMPAIRMENTS = 20;

  public static final int FEEDBACK_IMPAIRMENTS = 22;

  private RandomStreams() {}
}
