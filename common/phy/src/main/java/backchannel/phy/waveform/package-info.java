/** Turns a slot of symbols into samples on the wire, and back. */
@NullMarked
package backchannel.phy.waveform;

import org.jspecify.annotations.NullMarked;
