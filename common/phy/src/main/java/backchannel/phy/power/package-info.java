/** What keeps an end from sending too much, whatever its code does. */
@NullMarked
package backchannel.phy.power;

import org.jspecify.annotations.NullMarked;
