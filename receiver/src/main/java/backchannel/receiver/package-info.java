/** The receiver: it echoes each slot at once, and decodes the frames. */
@NullMarked
package backchannel.receiver;

import org.jspecify.annotations.NullMarked;
