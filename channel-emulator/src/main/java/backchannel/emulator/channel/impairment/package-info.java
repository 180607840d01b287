/** The faults of a radio chain, one class each. See docs/impairments.md. */
@NullMarked
package backchannel.emulator.channel.impairment;

import org.jspecify.annotations.NullMarked;
