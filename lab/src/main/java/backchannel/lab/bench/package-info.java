/** The command `bench`: how quick the link and the decoders are on these machines. */
@NullMarked
package backchannel.lab.bench;

import org.jspecify.annotations.NullMarked;
