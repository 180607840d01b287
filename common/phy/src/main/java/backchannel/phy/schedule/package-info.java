/** Which round of which group goes in each slot. */
@NullMarked
package backchannel.phy.schedule;

import org.jspecify.annotations.NullMarked;
