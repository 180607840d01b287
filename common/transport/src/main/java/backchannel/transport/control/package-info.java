/**
 * The control channel between the emulator and an end: its address, its handshake, its messages and
 * its watch on the clocks.
 */
@NullMarked
package backchannel.transport.control;

import org.jspecify.annotations.NullMarked;
