/** Puts the thread that handles samples ahead of ordinary ones. */
@NullMarked
package backchannel.transport.priority;

import org.jspecify.annotations.NullMarked;
