/** Measures how quick the link and the decoders are. */
@NullMarked
package backchannel.lab.bench;

import org.jspecify.annotations.NullMarked;
