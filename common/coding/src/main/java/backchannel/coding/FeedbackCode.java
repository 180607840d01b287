package backchannel.coding;

import java.util.List;
import java.util.OptionalDouble;

/**
 * A feedback code on blocks of bits: it sends each block as rounds of real values, hears from the
 * receiver between them, and gives soft bits. Unlike an {@link InnerCode}, it takes no modulation,
 * and its rounds may differ in width.
 *
 * <p>It works on a group of blocks at a time, and every array holds one block after another. So
 * value i of block b is at {@code b * width + i}, and bit i at {@code b * bits() + i}. Arrays
 * belong to the caller: leave inputs unchanged, and copy what you keep.
 *
 * <p>The values sent should have mean power 1 over all the rounds, and meet noise of variance
 * 1/rho. Answers may have the power 1 + 1/rho, and meet sigma2/rho.
 *
 * <p>In a code of {@linkplain FeedbackCodeProvider#variableLength variable length}, the receiver
 * says after each round which values of the next it wants. The link keeps the others silent, and
 * they are zeros at both ends. The power is then the mean over the values that are used.
 *
 * <p>The code is immutable and shared between threads. An encoder or decoder serves one group and
 * one thread at a time, and is used again for later groups. Rounds count from 0, and come in order.
 */
public interface FeedbackCode {
  /** The most rounds that a code may have. */
  int MAX_ROUNDS = 256;

  /** The most bits in a block, and the most values that it may take over all its rounds. */
  int MAX_BLOCK = 1 << 16;

  /** The bits in a block. */
  int bits();

  /** The real values that a block takes in each round. */
  List<Integer> widths();

  /**
   * The real values of a block's answer to each round, which may be 0. The last round's is never
   * used, and may be left out. A width that is neither 0 nor its round's needs a {@link Responder}.
   */
  default List<Integer> answerWidths() {
    return widths();
  }

  /** Makes the transmitter's part, for groups of that many blocks. */
  Encoder newEncoder(int blocks);

  /** The same, with the account that all the encoders of one transmitter share. */
  default Encoder newEncoder(int blocks, PowerAccount account) {
    return newEncoder(blocks);
  }

  /**
   * Makes the receiver's part, for groups of that many blocks on the true channel. Unless it is a
   * {@link Responder}, the receiver sends back what it heard.
   */
  Decoder newDecoder(int blocks, ChannelQuality channel);

  /** The chance that a block has a wrong bit on that channel, if theory gives one. */
  default OptionalDouble blockErrorRate(int blocks, ChannelQuality channel) {
    return OptionalDouble.empty();
  }

  /** What a user should know before trusting this code's error rates, in whole sentences. */
  default List<String> warnings() {
    return List.of();
  }

  /** The transmitter's part. */
  interface Encoder {
    /** Begins a group. Bits are bytes that hold 0 or 1. */
    void start(byte[] bits);

    /** Fills {@code out} with the values to send in this round. */
    void send(int round, float[] out);

    /**
     * Takes the noisy answer to a round, before the next is sent. It is not called for the last
     * round, nor, on the fixed schedule, when any of the answer is late or lost.
     */
    void feedback(int round, float[] heard);

    /**
     * In a code of variable length, follows {@link #feedback}: the values of the next round that
     * the receiver wants, as the transmitter read its flags. Only those will be sent. If there are
     * none in the whole group, no further round follows.
     */
    default void wanted(int round, boolean[] wanted) {}
  }

  /** The receiver's part. */
  interface Decoder {
    /** Begins a group. */
    void start();

    /**
     * Takes a round. On the fixed schedule it is not called when any of the round is lost, and the
     * encoder then gets no feedback either.
     *
     * @param noiseVariance of the forward noise in {@code heard}: 1/rho, or the receiver's estimate
     *     of it when there are pilots
     */
    void receive(int round, float[] heard, double noiseVariance);

    /**
     * Fills {@code softBits} with ln(P(0)/P(1)) for each bit: finite, and 0 where nothing is known.
     * It may be called on another thread than the rounds were, so that it delays no answer.
     */
    void decode(float[] softBits);
  }

  /** A decoder that chooses what the receiver sends back. */
  interface Responder extends Decoder {
    /**
     * Fills {@code out} with the answer to the round that was just received. The encoder never
     * hears the last round's. That may be asked for only if {@link #answerWidths} are the widths
     * and the length is fixed. An answer of width 0 is never asked for.
     */
    void answer(int round, float[] out);
  }

  /** The decoder of a code of variable length. It may be a {@link Responder} too. */
  interface Stopper extends Decoder {
    /**
     * Fills {@code out} with whether it wants each value of the next round. This follows {@link
     * #receive} and any answer, in every round but the last. Once the whole group wants nothing,
     * {@link #decode} comes next.
     */
    void wanted(int round, boolean[] out);
  }
}
