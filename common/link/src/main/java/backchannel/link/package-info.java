/**
 * What the three roles share: the link that an experiment describes, and the slots that cross it.
 */
@NullMarked
package backchannel.link;

import org.jspecify.annotations.NullMarked;
