/** Writes results into their folder, without spoiling any that is there. */
@NullMarked
package backchannel.experiment.store;

import org.jspecify.annotations.NullMarked;
