/** An outer code and an inner code, as a plug-in for backchannel. */
@NullMarked
package example;

import org.jspecify.annotations.NullMarked;
