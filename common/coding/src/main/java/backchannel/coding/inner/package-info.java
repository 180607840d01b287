/** The built-in feedback codes, all of them linear. */
@NullMarked
package backchannel.coding.inner;

import org.jspecify.annotations.NullMarked;
