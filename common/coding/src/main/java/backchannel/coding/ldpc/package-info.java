/**
 * Reads, encodes and decodes low-density parity-check codes: those of WiMAX and 5G, and any matrix
 * that a user brings.
 */
@NullMarked
package backchannel.coding.ldpc;

import org.jspecify.annotations.NullMarked;
