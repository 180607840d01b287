/** The channel emulator: it adds noise and delay in both directions, and knows nothing of codes. */
@NullMarked
package backchannel.emulator;

import org.jspecify.annotations.NullMarked;
