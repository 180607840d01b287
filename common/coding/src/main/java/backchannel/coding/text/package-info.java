/** Reads what users save and type: text in any common encoding, numbers with units, and names. */
@NullMarked
package backchannel.coding.text;

import org.jspecify.annotations.NullMarked;
