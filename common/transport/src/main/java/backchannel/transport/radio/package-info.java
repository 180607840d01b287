/** An end's radios, and the port that keeps their streams going. */
@NullMarked
package backchannel.transport.radio;

import org.jspecify.annotations.NullMarked;
