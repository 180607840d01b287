/** Counts what the two ends report, and makes the numbers and warnings of a result. */
@NullMarked
package backchannel.emulator.coordinator.count;

import org.jspecify.annotations.NullMarked;
