/**
 * The control channel: the handshake, the messages that conduct a run, and the watch on clocks and
 * peers.
 */
@NullMarked
package backchannel.link.control;

import org.jspecify.annotations.NullMarked;
