/** The turbo code of 3GPP TS 25.212, clause 4.2.3.2. */
@NullMarked
package backchannel.coding.turbo;

import org.jspecify.annotations.NullMarked;
