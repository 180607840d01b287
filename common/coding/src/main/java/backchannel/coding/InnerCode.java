package backchannel.coding;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A feedback code on the symbols of a modulation: it sends a block of real symbols in several
 * rounds, and hears from the receiver between them. It need not be linear. A code that starts from
 * bits is a {@link FeedbackCode}.
 *
 * <p>Symbols have mean power 1, and so should the values sent, averaged over the rounds. Every
 * array has the block's size, and belongs to the caller: leave inputs unchanged, and copy what you
 * keep. The code is immutable and shared between threads. An encoder, responder or decoder serves
 * one block and one thread at a time, and is used again for later blocks. Rounds count from 0, and
 * come in order.
 */
public interface InnerCode {
  /** The SNR of the decoder's estimates on that channel, linear, if theory gives one. */
  default OptionalDouble snr(ChannelQuality channel) {
    return OptionalDouble.empty();
  }

  /** The mean power of each round on that channel, if theory gives it; otherwise empty. */
  default List<Double> roundPowers(ChannelQuality channel) {
    return List.of();
  }

  /** Makes the transmitter's part, for blocks of {@code size} symbols. */
  Encoder newEncoder(int size);

  /** The same, where a code from {@link #powerLimited} enters its rounds in that account. */
  default Encoder newEncoder(int size, PowerAccount account) {
    return newEncoder(size);
  }

  /**
   * This code, but keeping to its power where it meets more noise than in {@code design}, for which
   * it was made. A code that cannot do so stays as it is.
   */
  default InnerCode powerLimited(ChannelQuality design) {
    return this;
  }

  /** Makes the part that chooses what the receiver sends back. Empty sends back what it heard. */
  default Optional<Responder> newResponder(int size) {
    return Optional.empty();
  }

  /** The same on the true channel, where answers may have the power 1 + 1/rho. */
  default Optional<Responder> newResponder(int size, ChannelQuality channel) {
    return newResponder(size);
  }

  /** Makes the receiver's part, for blocks of {@code size} symbols on the true channel. */
  Decoder newDecoder(int size, ChannelQuality channel);

  /** The transmitter's part. */
  interface Encoder {
    /** Begins a block. */
    void start(float[] symbols);

    /** Fills {@code out} with the values to send in this round. */
    void send(int round, float[] out);

    /**
     * Takes the noisy feedback of a round, before the next is sent. It is not called for the last
     * round, nor when the feedback is late or lost: the encoder must then go on without it.
     */
    void feedback(int round, float[] heard);
  }

  /** The part of the receiver that answers each round at once. */
  interface Responder {
    /** Begins a block. */
    void start();

    /** Fills {@code out} with the values to send back. It is not called for a lost round. */
    void respond(int round, float[] heard, float[] out);
  }

  /** The part of the receiver that estimates the symbols. */
  interface Decoder {
    /** Begins a block. */
    void start();

    /**
     * Takes a round. It is not called for a lost round, whose feedback the encoder lacks too.
     *
     * @param noiseVariance of the forward noise in {@code heard}: 1/rho, or the receiver's estimate
     *     of it when there are pilots
     */
    void receive(int round, float[] heard, double noiseVariance);

    /**
     * Fills {@code symbols} with unbiased estimates.
     *
     * @return the variance of their error, which is infinite if nothing was heard
     */
    double estimate(float[] symbols);
  }
}
