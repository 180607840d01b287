/** What belongs to which group: its slots, and its setting. */
@NullMarked
package backchannel.phy.schedule;

import org.jspecify.annotations.NullMarked;
