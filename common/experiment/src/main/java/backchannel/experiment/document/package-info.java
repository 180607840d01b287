/**
 * Reads and writes YAML and JSON. What users give is read strictly, with the place of each fault,
 * and its values stay as they were typed until the reader of a key gives them a type.
 */
@NullMarked
package backchannel.experiment.document;

import org.jspecify.annotations.NullMarked;
