/** The program's entry point, which lists its commands. */
@NullMarked
package backchannel.lab;

import org.jspecify.annotations.NullMarked;
