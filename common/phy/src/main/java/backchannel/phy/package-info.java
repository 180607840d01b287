/** The numbers of the random streams, which every layer draws from one seed. */
@NullMarked
package backchannel.phy;

import org.jspecify.annotations.NullMarked;
