/** The command {@code code}: the outer code alone, and the list of all codes. */
@NullMarked
package backchannel.lab.code;

import org.jspecify.annotations.NullMarked;
