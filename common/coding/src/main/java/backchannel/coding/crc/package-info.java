/** The cyclic redundancy checks of 3GPP TS 38.212. */
@NullMarked
package backchannel.coding.crc;

import org.jspecify.annotations.NullMarked;
