/** Carries slots as VITA 49 packets, over TCP or UDP. */
@NullMarked
package backchannel.transport.wire;

import org.jspecify.annotations.NullMarked;
