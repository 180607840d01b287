/** The transmitter: it encodes frames, and cancels the noise that the feedback reveals. */
@NullMarked
package backchannel.transmitter;

import org.jspecify.annotations.NullMarked;
