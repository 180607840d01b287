package backchannel.transport.end;

import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Port;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.slot.Written;
import backchannel.transport.control.Message;
import backchannel.transport.wire.DutyCycle;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** The transmitter or the receiver, as {@link EndSession} drives it. */
public interface End extends AutoCloseable {
  Role role();

  /** What it was told to send or receive. Only the transmitter knows its size. */
  Payload payload();

  /** Makes everything that a stream needs. */
  Work prepare(Setup setup);

  @Override
  void close() throws IOException;

  /**
   * What a stream is given.
   *
   * @param payload the end's own, or test bits in a warm-up
   * @param wake has the data loop call {@link Work#work} soon. Any thread may run it
   */
  record Setup(
      Experiment experiment,
      Payload payload,
      Clock clock,
      Journal journal,
      Port port,
      Runnable wake,
      Consumer<Throwable> onFailure) {}

  /** An end's part in one stream. The data loop calls it, unless a method says otherwise. */
  interface Work extends DutyCycle {
    /** What this end made of the experiment. For any thread. */
    StreamFormat format();

    /** Where the slots that arrive go. */
    SlotSink input();

    /** The stream starts now. */
    default void start() {}

    default void acknowledge(Message.Acknowledgements frames) {}

    /** What the receiver has written of a pipe. For any thread; it throws if that has failed. */
    default Written written() {
      return Written.NOTHING;
    }

    /** Tells the transmitter that. */
    default void follow(Written written) {}

    /**
     * Designs the inner code of a tuned experiment, off the data loop.
     *
     * @return what the data loop calls to use it from a group on, as {@code PerGroup.change} does
     */
    LongUnaryOperator tune(Experiment tuned);

    /** Answers, later and from any thread, with the constellation of the next group. */
    default void constellation(Consumer<Message.Constellation> answer) {}

    /**
     * The stream has stopped, and the journal is about to be sent for the last time. For any
     * thread.
     */
    default void stopped() {}

    /** Ends whatever runs beside the data loop. For any thread. */
    default void close() {}

    /** The transmitter's digest of its payload, once the stream has stopped. For any thread. */
    default String digest() {
      return "";
    }

    /** Has the receiver hand over its payload, if that has this digest. For any thread. */
    default void commit(String digest) {}
  }
}
