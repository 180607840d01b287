/** Plain text for the terminal. */
@NullMarked
package backchannel.lab.text;

import org.jspecify.annotations.NullMarked;
