package backchannel.experiment.result;

/** The SNRs and the rate by which a result is judged: the measured ones, or else the nominal. */
public record OperatingPoint(
    double ebn0Db, double esn0Db, double rhoDb, double bitsPerSample, boolean measured) {}
