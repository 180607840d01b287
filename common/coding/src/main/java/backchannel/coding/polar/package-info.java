/** The uplink polar code of 3GPP TS 38.212, with a CRC-aided list decoder. */
@NullMarked
package backchannel.coding.polar;

import org.jspecify.annotations.NullMarked;
