package backchannel.transport.end;

import backchannel.experiment.Experiment;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.control.Message;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.SamplePort;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The transmitter or the receiver, as {@link EndSession} drives it. */
public interface End extends AutoCloseable {
  Role role();

  /** Whether it was told to send or receive a file. */
  boolean hasFile();

  /** The size of the file that it sends. */
  default long fileBytes() {
    return 0;
  }

  /** Makes everything that a stream needs. */
  Work prepare(Setup setup);

  @Override
  void close() throws IOException;

  /**
   * What a stream is given.
   *
   * @param fileBytes the size of the file, or null if the stream carries test bits
   * @param headersIn where the port leaves the headers that come beside the samples
   */
  record Setup(
      Experiment experiment,
      @Nullable Long fileBytes,
      Clock clock,
      Journal journal,
      SamplePort port,
      HeaderLog headersIn,
      Consumer<Throwable> onFailure) {}

  /** An end's part in one stream. The data loop calls it, unless a method says otherwise. */
  interface Work extends DutyCycle {
    /** What this end made of the experiment. For any thread. */
    StreamFormat format();

    /** Where the slots that arrive go. */
    SlotSink input();

    /** The stream starts now. */
    default void start() {}

    default void judge(Message.Verdicts verdicts) {}

    /**
     * Designs the inner code of a tuned experiment, off the data loop.
     *
     * @return what the data loop calls to use it from a group on, as {@code PerGroup.change} does
     */
    LongUnaryOperator tune(Experiment tuned);

    /** Answers, later and from any thread, with the constellation of the next group. */
    default void constellation(Consumer<Message.Constellation> answer) {}

    /** Ends whatever runs beside the data loop. For any thread. */
    default void close() {}

    /** Concludes a file, after the stream has stopped, and returns its SHA-256. For any thread. */
    String concludeFile(@Nullable String sha256Sent);
  }
}
