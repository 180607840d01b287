package backchannel.link.end;

import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.SlotSink;
import backchannel.link.control.Message;
import backchannel.link.measure.Journal;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.wire.Duty;
import backchannel.link.wire.SamplePort;
import java.io.IOException;
import java.util.function.Consumer;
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

  /** Makes everything that a take needs. */
  Work prepare(Setting setting);

  @Override
  void close() throws IOException;

  /**
   * What a take is given.
   *
   * @param fileBytes the size of the file, or null if the take carries test bits
   */
  record Setting(
      Link link,
      @Nullable Long fileBytes,
      Clock clock,
      Journal journal,
      SamplePort port,
      Consumer<Throwable> onFailure) {}

  /** An end's part in one take. All but the last two methods are called on the data loop. */
  interface Work extends Duty {
    /** Where the slots that arrive go. */
    SlotSink input();

    /** The stream starts now. */
    default void start() {}

    default void judge(Message.Judged judged) {}

    /** The link of each group, which tuning changes. */
    LinkHistory links();

    /** Answers, later and from any thread, with a picture of the next group. */
    default void picture(Consumer<Message.Constellation> answer) {}

    /** Ends whatever runs beside the data loop. */
    default void close() {}

    /** Concludes a file, after the stream has stopped, and returns its SHA-256. */
    String concludeFile(@Nullable String sha256Sent);
  }
}
