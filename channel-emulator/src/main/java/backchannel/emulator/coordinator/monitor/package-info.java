/** Lets someone watch a run, and tune it, without disturbing its stream. */
@NullMarked
package backchannel.emulator.coordinator.monitor;

import org.jspecify.annotations.NullMarked;
