/** The whole link in one thread, with no sockets: for `run --in-process` and for sweeps. */
@NullMarked
package backchannel.lab.local;

import org.jspecify.annotations.NullMarked;
