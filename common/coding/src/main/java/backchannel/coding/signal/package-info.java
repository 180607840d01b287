/** Kernels on streams of samples: noise, random bits and packing. */
@NullMarked
package backchannel.coding.signal;

import org.jspecify.annotations.NullMarked;
