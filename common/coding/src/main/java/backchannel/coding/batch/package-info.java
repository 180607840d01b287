/** Outer codes that take all the frames of a group in one call. */
@NullMarked
package backchannel.coding.batch;

import org.jspecify.annotations.NullMarked;
