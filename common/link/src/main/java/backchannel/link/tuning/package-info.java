/** What can be changed while a link runs, and which groups of frames each change applies to. */
@NullMarked
package backchannel.link.tuning;

import org.jspecify.annotations.NullMarked;
