/** Designs, bounds and error exponents. StrictMath makes them the same on every machine. */
@NullMarked
package backchannel.coding.theory;

import org.jspecify.annotations.NullMarked;
