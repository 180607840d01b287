/** The channel that the samples cross in both directions, which knows nothing of codes. */
@NullMarked
package backchannel.emulator.channel;

import org.jspecify.annotations.NullMarked;
