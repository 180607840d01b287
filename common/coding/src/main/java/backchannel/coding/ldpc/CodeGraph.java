package backchannel.coding.ldpc;

import java.util.Optional;

/**
 * All that a decoder needs to know of a code.
 *
 * @param checks the rows, in the order in which every decoder visits them
 * @param base the same matrix by blocks, if it is quasi-cyclic
 * @param info the columns that hold the information bits
 * @param sent the columns that are not punctured
 */
record CodeGraph(ParityMatrix checks, Optional<BaseMatrix> base, Positions info, Positions sent) {
  double rate() {
    return (double) info.count() / sent.count();
  }
}
