/** The live page, which the channel's process serves. */
@NullMarked
package backchannel.lab.dashboard;

import org.jspecify.annotations.NullMarked;
