/** The scheme {@code quantized-sk}, and its parts. */
@NullMarked
package backchannel.coding.quantized;

import org.jspecify.annotations.NullMarked;
