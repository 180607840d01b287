package backchannel.transport.process;

import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * The standard input and output of the command that the user typed, which a pipe joins. A read
 * waits until it has something, and a write until something has gone.
 */
public interface StandardStreams {
  ReadableByteChannel input();

  WritableByteChannel output();
}
