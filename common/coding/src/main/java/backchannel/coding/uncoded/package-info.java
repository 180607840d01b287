/** No outer code: the control that shows what one adds. */
@NullMarked
package backchannel.coding.uncoded;

import org.jspecify.annotations.NullMarked;
