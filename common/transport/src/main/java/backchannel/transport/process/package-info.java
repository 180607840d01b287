/**
 * How a process is told to start and stop: by signals, or by lines of JSON from the process that
 * started it, which pass through ssh as through a pipe.
 */
@NullMarked
package backchannel.transport.process;

import org.jspecify.annotations.NullMarked;
