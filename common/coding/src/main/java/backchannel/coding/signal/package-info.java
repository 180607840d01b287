/**
 * Seeded random values and arithmetic on arrays of samples, with the same results on every
 * processor.
 */
@NullMarked
package backchannel.coding.signal;

import org.jspecify.annotations.NullMarked;
