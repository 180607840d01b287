/**
 * The public API: what a plug-in implements to add an outer or an inner code. The packages below
 * this one are internal.
 */
@NullMarked
package backchannel.coding;

import org.jspecify.annotations.NullMarked;
