/** Decodes a recorded run again. */
@NullMarked
package backchannel.lab.replay;

import org.jspecify.annotations.NullMarked;
