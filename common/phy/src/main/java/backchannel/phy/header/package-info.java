/** How the far end learns what a slot holds: by the timetable, or from a header. */
@NullMarked
package backchannel.phy.header;

import org.jspecify.annotations.NullMarked;
