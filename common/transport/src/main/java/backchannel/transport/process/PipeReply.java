package backchannel.transport.process;

import org.jspecify.annotations.Nullable;

/**
 * The supervisor's answer to a {@link RoleReport.Read}, or to the last {@link RoleReport.Write} of
 * a batch. As a line it follows {@link #PREFIX}.
 *
 * @param bytes those that were read; none if the input has ended
 * @param failure why it could not be done, to follow a colon
 */
@SuppressWarnings("ArrayRecordComponent") // It is only written and read.
public record PipeReply(byte[] bytes, @Nullable String failure) {
  public static final String PREFIX = "pipe>";
}
