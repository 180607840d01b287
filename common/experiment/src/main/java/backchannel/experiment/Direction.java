package backchannel.experiment;

import org.jspecify.annotations.Nullable;

/**
 * What one direction does to its samples, apart from adding noise.
 *
 * @param loss the probability that a slot is lost
 * @param zmq the outside medium that carries the samples, or null for the emulator's own model
 */
public record Direction(
    long delayNanos, long jitterNanos, double loss, Impairments impairments, @Nullable Zmq zmq) {

  /**
   * The ZeroMQ endpoints at which samples leave and return, and the level of a signal of power 1
   * between them.
   */
  public record Zmq(String send, String receive, double levelDb) {}
}
