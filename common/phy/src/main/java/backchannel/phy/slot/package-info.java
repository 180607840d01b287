/** The interfaces through which slots, their time and word of their fate pass between stages. */
@NullMarked
package backchannel.phy.slot;

import org.jspecify.annotations.NullMarked;
