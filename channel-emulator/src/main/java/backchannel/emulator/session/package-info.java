/**
 * The channel process as the conductor of a run: it admits the two ends, leads them through it, and
 * keeps the count.
 */
@NullMarked
package backchannel.emulator.session;

import org.jspecify.annotations.NullMarked;
