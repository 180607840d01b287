/** The commands that answer from theory alone. */
@NullMarked
package backchannel.lab.theory;

import org.jspecify.annotations.NullMarked;
