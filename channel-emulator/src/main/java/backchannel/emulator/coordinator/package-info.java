/** Coordinates a run: admits the two ends, warms all three up, and starts and stops each stream. */
@NullMarked
package backchannel.emulator.coordinator;

import org.jspecify.annotations.NullMarked;
