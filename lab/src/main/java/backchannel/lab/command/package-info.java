/** The commands: each reads its options, calls a library, and prints. */
@NullMarked
package backchannel.lab.command;

import org.jspecify.annotations.NullMarked;
