/** What frames carry: test bits, or the chunks of a file. */
@NullMarked
package backchannel.link.payload;

import org.jspecify.annotations.NullMarked;
