/** Runs the three roles as processes, wherever they are placed, and supervises them. */
@NullMarked
package backchannel.lab.launch;

import org.jspecify.annotations.NullMarked;
