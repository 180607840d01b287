package backchannel.experiment;

import backchannel.coding.text.Unit;
import org.jspecify.annotations.Nullable;

/** What one direction does to its samples, apart from adding noise. */
public record Direction(
    @Means("The channel's delay") @Takes(max = 3600, byDefault = "1ms") long delayNanos,
    @Means("Greatest extra delay of a slot") @Takes(max = 3600, byDefault = "0") long jitterNanos,
    @Means("Probability that a slot is lost")
        @Takes(unit = Unit.PROBABILITY, max = 1, byDefault = "0")
        double loss,
    Impairments impairments,
    @Means("What carries the samples") @Takes(byDefault = "model") Medium medium,
    @Takes(when = "medium=zmq") @Nullable Zmq zmq,
    @Takes(when = "medium=radio") @Nullable Radios radios,
    @Takes(when = "medium=zmq|radio") @Nullable Level level) {

  /** The emulator's own model, or an outside medium. */
  public enum Medium {
    MODEL,
    ZMQ,
    RADIO
  }

  /** The ZeroMQ endpoints at which samples leave and return. */
  public record Zmq(
      @Means("With `zmq`: where the PUSH socket binds") @Takes(endpoint = true) String send,
      @Means("With `zmq`: where the PULL socket connects") @Takes(endpoint = true)
          String receive) {}

  /**
   * The radio at which a direction's samples leave one end, and that at which they reach the other.
   */
  public record Radios(
      @Means("With `radio`: the carrier frequency") @Takes(min = 1e3, max = 1e12) double carrierHz,
      @Means("With `radio`: the device that sends") Device tx,
      @Means("With `radio`: the device that receives") Device rx,
      @Means("With `radio`: how long before their time samples are ready to send, at first")
          @Takes(min = 1e-9, max = 10, byDefault = "10ms")
          long leadNanos) {}

  /** One side of a SoapySDR device. What is null is left to its driver. */
  public record Device(
      @Means("SoapySDR's device string, as in `driver=uhd,serial=31F0`") String device,
      @Means("The overall gain") @Takes(min = -200, max = 200) double gainDb,
      @Means("The port, as `backchannel radios` names it") @Takes(optional = true)
          @Nullable String antenna,
      @Means("The channel's number") @Takes(max = 255, byDefault = "0") int channel,
      @Means("Of the analogue filter") @Takes(min = 1, max = 1e10) @Nullable Double bandwidthHz,
      @Means("The reference, as in `external`") @Takes(optional = true)
          @Nullable String clockSource,
      @Means("The driver's stream arguments, as in `bufflen=4096`") @Takes(optional = true)
          @Nullable String streamArgs) {}

  /** How strongly samples leave for an outside medium. */
  public record Level(
      @Means(
              "With `zmq` or `radio`: the mean power at which a signal of power 1 leaves. Full scale is 0")
          @Takes(min = -120, max = 120, byDefault = "0")
          double levelDb) {}

  /** Whether the samples leave the emulator's model, so that their noise must be measured. */
  public boolean outside() {
    return medium != Medium.MODEL;
  }

  public double levelDb() {
    return level == null ? 0 : level.levelDb;
  }
}
