/** What lets someone watch a run, and tune it, without disturbing its stream. */
@NullMarked
package backchannel.emulator.live;

import org.jspecify.annotations.NullMarked;
