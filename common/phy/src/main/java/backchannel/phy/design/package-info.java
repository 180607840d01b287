/** Works out the layers and the noise levels that an experiment describes. */
@NullMarked
package backchannel.phy.design;

import org.jspecify.annotations.NullMarked;
