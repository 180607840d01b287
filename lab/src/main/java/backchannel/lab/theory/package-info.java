/** What theory alone says of an inner code and of error exponents. */
@NullMarked
package backchannel.lab.theory;

import org.jspecify.annotations.NullMarked;
