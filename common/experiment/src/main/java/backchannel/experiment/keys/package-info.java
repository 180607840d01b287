/** Reads an experiment's keys from a document, and writes them back. */
@NullMarked
package backchannel.experiment.keys;

import org.jspecify.annotations.NullMarked;
