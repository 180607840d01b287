/** Codes as text: their descriptions, and the frames that a user gives them. */
@NullMarked
package backchannel.lab.code;

import org.jspecify.annotations.NullMarked;
