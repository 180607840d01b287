/** The built-in feedback codes, all of them linear, as encoders and decoders of samples. */
@NullMarked
package backchannel.coding.inner;

import org.jspecify.annotations.NullMarked;
