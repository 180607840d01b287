package backchannel.coding.turbo;

/** The two decoders that take turns: side 0 in the order of the message, and side 1 interleaved. */
interface ConstituentPair {
  /** The least size of soft bit, in nats, at which a decision counts as sure. */
  int SURE_NATS = 8;

  /** Starts a frame, and forgets the last. */
  void load(float[] softBits);

  /** Runs one side on what the other has found so far. */
  void update(int side);

  /** Whether this side, the last to run, is sure of every bit, and the other agrees with it. */
  boolean settled(int side);

  /** Gives this side's decisions in the order of the message. */
  void decide(int side, byte[] info);
}
