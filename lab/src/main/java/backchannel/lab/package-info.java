/** The command line. */
@NullMarked
package backchannel.lab;

import org.jspecify.annotations.NullMarked;
