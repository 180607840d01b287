/** What can go wrong in a run, and the sentence that the user gets for it. */
@NullMarked
package backchannel.experiment.failure;

import org.jspecify.annotations.NullMarked;
