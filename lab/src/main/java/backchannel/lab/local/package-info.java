/** Runs the whole link in one thread, with no sockets. */
@NullMarked
package backchannel.lab.local;

import org.jspecify.annotations.NullMarked;
