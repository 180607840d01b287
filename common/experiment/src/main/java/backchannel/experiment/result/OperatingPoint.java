package backchannel.experiment.result;

import backchannel.coding.theory.Shannon;

/** The SNRs and the rate by which a result is judged: the measured ones, or else the nominal. */
public record OperatingPoint(double ebn0Db, double esn0Db, double bitsPerSample, boolean measured) {
  public double shannonEbn0Db() {
    return Shannon.ebn0Db(bitsPerSample);
  }
}
