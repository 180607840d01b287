/** Places the roles on other machines, through the system's ssh. */
@NullMarked
package backchannel.lab.hosts;

import org.jspecify.annotations.NullMarked;
