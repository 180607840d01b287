package backchannel.transport.radio;

/** How a sending radio has fared. {@code leadNanos} is the lead to which it has grown. */
public record SendReport(long underflows, long lateBursts, long clippedSamples, long leadNanos) {}
