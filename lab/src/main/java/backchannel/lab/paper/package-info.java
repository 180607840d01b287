/** The figures and claims of Chance and Love's paper, computed and simulated afresh. */
@NullMarked
package backchannel.lab.paper;

import org.jspecify.annotations.NullMarked;
