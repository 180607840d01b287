/** The schemes whose receiver rounds, {@code quantized-sk} and {@code posterior}. */
@NullMarked
package backchannel.coding.quantized;

import org.jspecify.annotations.NullMarked;
