/**
 * The mathematics of the Gaussian channel and its linear feedback schemes, in StrictMath so that it
 * is the same on every machine.
 */
@NullMarked
package backchannel.coding.theory;

import org.jspecify.annotations.NullMarked;
