/** Starts the three roles as processes, and watches over them. */
@NullMarked
package backchannel.lab.launch;

import org.jspecify.annotations.NullMarked;
