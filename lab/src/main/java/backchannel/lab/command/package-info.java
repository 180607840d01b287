/** The command line: options, commands, exit codes and what is printed. */
@NullMarked
package backchannel.lab.command;

import org.jspecify.annotations.NullMarked;
