/** Slots as VITA 49 packets, over TCP or UDP. */
@NullMarked
package backchannel.link.wire;

import org.jspecify.annotations.NullMarked;
