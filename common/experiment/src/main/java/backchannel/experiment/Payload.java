package backchannel.experiment;

import java.util.Optional;

/**
 * What a stream carries.
 *
 * @param bytes the size of a file, also of one that goes into a pipe
 * @param address for datagrams, the numeric HOST:PORT at which an end listens or to which it sends
 */
public record Payload(Kind kind, long bytes, String address) {
  public static final Payload TEST_BITS = new Payload(Kind.TEST_BITS, 0, "");
  public static final Payload PIPE = new Payload(Kind.PIPE, 0, "");

  /** Each has a source at the transmitter, a sink at the receiver, and a delivery in the count. */
  public enum Kind {
    TEST_BITS("test bits"),
    FILE("a file"),
    PIPE("a pipe"),
    DATAGRAMS("datagrams");

    private final String noun;

    Kind(String noun) {
      this.noun = noun;
    }

    /** Whether it comes when it likes, so that a slot may find nothing to send. */
    public boolean live() {
      return this == PIPE || this == DATAGRAMS;
    }

    /** Whether it has no end of its own, so that a signal is the normal way to end it. */
    public boolean endless() {
      return this == DATAGRAMS;
    }

    /** Whether it arrives whole, by acknowledgements on the control channel. */
    public boolean acknowledged() {
      return this == FILE || this == PIPE;
    }

    /** What is carried from this kind to one that goes with it: a file goes into a pipe as one. */
    public Kind into(Kind received) {
      return received == PIPE ? PIPE : this;
    }

    /** Why a transmitter of this kind does not go with that receiver; empty if it does. */
    public Optional<String> mismatch(Kind received) {
      if (this == received || (acknowledged() && received.acknowledged())) {
        return Optional.empty();
      } else if (this == TEST_BITS) {
        return Optional.of("The receiver has --receive, but the transmitter has no --send.");
      } else if (received == TEST_BITS) {
        return Optional.of("The transmitter has --send, but the receiver has no --receive.");
      }
      return Optional.of(
          "--send names %s, but --receive names %s; datagrams must be at both ends."
              .formatted(noun, received.noun));
    }
  }

  public static Payload file(long bytes) {
    return new Payload(Kind.FILE, bytes, "");
  }

  public static Payload datagrams(String address) {
    return new Payload(Kind.DATAGRAMS, 0, address);
  }

  /** What to tell a user who is waiting to send, when the stream starts. */
  public Optional<String> readyNote(Payload received) {
    return kind == Kind.DATAGRAMS
        ? Optional.of(
            "The link is ready: what arrives at udp://%s leaves at udp://%s. Ctrl-C ends the run."
                .formatted(address, received.address))
        : Optional.empty();
  }

  /** What is carried from this to that. */
  public Payload into(Payload received) {
    return new Payload(kind.into(received.kind), bytes, address);
  }

  /** Whether the receiver knows what was sent, and so can count wrong bits. */
  public boolean bitsKnown() {
    return kind == Kind.TEST_BITS;
  }
}
