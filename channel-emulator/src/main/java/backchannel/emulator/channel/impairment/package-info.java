/** The faults of a radio chain, and what they are made from. See docs/impairments.md. */
@NullMarked
package backchannel.emulator.channel.impairment;

import org.jspecify.annotations.NullMarked;
