/** The experiment: what the user asked for, and how it is read and written. */
@NullMarked
package backchannel.link.experiment;

import org.jspecify.annotations.NullMarked;
