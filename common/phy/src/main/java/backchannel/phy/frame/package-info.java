/** From a frame's bits to its place in a slot. */
@NullMarked
package backchannel.phy.frame;

import org.jspecify.annotations.NullMarked;
