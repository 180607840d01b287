/** Says what HARQ with incremental redundancy needs of an outer code. */
@NullMarked
package backchannel.coding.harq;

import org.jspecify.annotations.NullMarked;
