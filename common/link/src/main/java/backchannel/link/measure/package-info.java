/** From what the two ends observe to the numbers of a result. */
@NullMarked
package backchannel.link.measure;

import org.jspecify.annotations.NullMarked;
