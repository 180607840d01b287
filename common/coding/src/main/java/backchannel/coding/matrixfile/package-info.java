/** Reads a parity-check matrix from a file, in the forms in which people publish one. */
@NullMarked
package backchannel.coding.matrixfile;

import org.jspecify.annotations.NullMarked;
