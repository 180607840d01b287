/** What every command shares: options, error handling and signals. */
@NullMarked
package backchannel.link.cli;

import org.jspecify.annotations.NullMarked;
