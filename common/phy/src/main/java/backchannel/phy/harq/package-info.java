/** The outer code with its CRC and its retransmissions, and the verdict that asks for them. */
@NullMarked
package backchannel.phy.harq;

import org.jspecify.annotations.NullMarked;
