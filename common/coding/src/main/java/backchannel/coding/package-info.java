/**
 * The public API: the types that a plug-in implements or is given when it adds an outer or an inner
 * code. The packages below this one are internal.
 */
@NullMarked
package backchannel.coding;

import org.jspecify.annotations.NullMarked;
