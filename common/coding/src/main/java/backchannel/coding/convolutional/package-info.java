/** Terminated convolutional codes of rate 1/n, or punctured, with a soft Viterbi decoder. */
@NullMarked
package backchannel.coding.convolutional;

import org.jspecify.annotations.NullMarked;
