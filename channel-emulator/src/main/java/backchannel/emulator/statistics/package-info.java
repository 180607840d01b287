/** Distributions and confidence intervals of what is measured. */
@NullMarked
package backchannel.emulator.statistics;

import org.jspecify.annotations.NullMarked;
