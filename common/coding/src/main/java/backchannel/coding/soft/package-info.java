/** Decodes soft bits whose scale is not known. */
@NullMarked
package backchannel.coding.soft;

import org.jspecify.annotations.NullMarked;
