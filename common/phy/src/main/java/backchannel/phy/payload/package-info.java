/** What frames carry: test bits, or the chunks of a file. */
@NullMarked
package backchannel.phy.payload;

import org.jspecify.annotations.NullMarked;
