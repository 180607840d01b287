/** The receiver: one part echoes each slot at once, and another decodes. */
@NullMarked
package backchannel.receiver;

import org.jspecify.annotations.NullMarked;
