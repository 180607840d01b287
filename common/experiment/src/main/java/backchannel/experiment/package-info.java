/** An experiment as data, with every key checked and every default filled in. */
@NullMarked
package backchannel.experiment;

import org.jspecify.annotations.NullMarked;
