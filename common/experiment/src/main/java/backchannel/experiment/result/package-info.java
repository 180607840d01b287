/** What is told of a run: its result as data and in words, and who made it. */
@NullMarked
package backchannel.experiment.result;

import org.jspecify.annotations.NullMarked;
