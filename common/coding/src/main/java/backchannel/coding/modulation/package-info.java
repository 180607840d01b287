/** Maps bits to symbols, and noisy symbols to soft bits. */
@NullMarked
package backchannel.coding.modulation;

import org.jspecify.annotations.NullMarked;
