/** Finds the codes, built in and plugged in, and holds plug-ins to their contracts. */
@NullMarked
package backchannel.coding.catalog;

import org.jspecify.annotations.NullMarked;
