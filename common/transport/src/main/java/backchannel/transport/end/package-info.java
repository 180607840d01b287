/**
 * What the transmitter and the receiver have in common as processes: joining the channel, and
 * following its lead.
 */
@NullMarked
package backchannel.transport.end;

import org.jspecify.annotations.NullMarked;
