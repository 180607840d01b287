package backchannel.phy.waveform;

/** A segment's pilots, each divided by its value, and the line that fits them best. */
final class PilotGains {
  /** The most that one pilot may count against its sign, as a log-likelihood ratio. */
  private static final double MAX_EVIDENCE = 6;

  private final PilotLayout layout;
  private final GainLine numbered = new GainLine();

  final GainLine line = new GainLine();
  final double[] re;
  final double[] im;

  /** The pilots before this one were not heard. */
  int first;

  private double numberedMisfit;
  private double fixedNoise;

  PilotGains(PilotLayout layout) {
    this.layout = layout;
    re = new double[layout.pilotPlaces.length];
    im = new double[re.length];
  }

  /**
   * Takes them from the pilot {@code first} on.
   *
   * @param symbols real and imaginary, from the place {@code start} on
   */
  void read(float[][] symbols, int start, int first, long signs) {
    this.first = first;
    for (int pilot = first; pilot < re.length; pilot++) {
      int at = layout.pilotPlaces[pilot] - start;
      set(pilot, signs, symbols[0][at], symbols[1][at]);
    }
    fit();
  }

  private void set(int pilot, long signs, double heardRe, double heardIm) {
    double sign = PilotLayout.sign(signs, pilot);
    double sentRe = sign * layout.pilots[2 * pilot];
    double sentIm = sign * layout.pilots[2 * pilot + 1];
    re[pilot] = heardRe * sentRe + heardIm * sentIm;
    im[pilot] = heardIm * sentRe - heardRe * sentIm;
  }

  private void fit() {
    line.clear();
    numbered.clear();
    for (int pilot = first; pilot < re.length; pilot++) {
      (PilotLayout.isNumbered(pilot) ? numbered : line)
          .add(layout.timeOf(pilot), re[pilot], im[pilot]);
    }
    line.solve();
    numberedMisfit = numbered.misfit(line);
    fixedNoise = line.noise();
    line.add(numbered);
    line.solve();
  }

  /** How badly the numbered pilots fit the line of the others, as a log-likelihood ratio. */
  double misnumbering(double usualNoise) {
    return numberedMisfit / Math.max(usualNoise, fixedNoise);
  }

  /**
   * The same where no line fits: each numbered pilot is held to the mean of its two neighbours. The
   * fixed pilots alone show how far such a mean can be trusted.
   */
  double nearbyMisnumbering() {
    double product = 0;
    double meanEnergy = Double.MIN_NORMAL;
    double energy = 0;
    int count = 0;
    for (int pilot = PilotLayout.PREAMBLE + 3; pilot < re.length - 2; pilot += 2, count++) {
      double meanRe = (re[pilot - 2] + re[pilot + 2]) / 2;
      double meanIm = (im[pilot - 2] + im[pilot + 2]) / 2;
      product += re[pilot] * meanRe + im[pilot] * meanIm;
      meanEnergy += meanRe * meanRe + meanIm * meanIm;
      energy += re[pilot] * re[pilot] + im[pilot] * im[pilot];
    }
    double trust = Math.max(0, Math.min(1, product / meanEnergy));
    double noise = (energy - trust * (2 * product - trust * meanEnergy)) / (count - 1);
    double scale = 2 * trust / (Math.max(noise, 1e-13 * energy) + Double.MIN_NORMAL);
    double sum = 0;
    for (int i = PilotLayout.PREAMBLE + 2; i < re.length; i += 2) {
      double agreement = re[i] * (re[i - 1] + re[i + 1]) + im[i] * (im[i - 1] + im[i + 1]);
      sum += StrictMath.log((1 + StrictMath.exp(Math.min(MAX_EVIDENCE, -scale * agreement))) / 2);
    }
    return sum;
  }

  /**
   * The mean square error that a gain leaves on the lone pilots, with each one's own pull on the
   * line taken out.
   */
  double error(GainLine gain) {
    double sum = 0;
    for (int pilot = PilotLayout.PREAMBLE; pilot < re.length; pilot++) {
      double t = layout.timeOf(pilot);
      double offRe = re[pilot] - gain.aRe - gain.bRe * t;
      double offIm = im[pilot] - gain.aIm - gain.bIm * t;
      sum += (offRe * offRe + offIm * offIm) * (1 + 2 * gain.leverage(t));
    }
    return sum / (re.length - PilotLayout.PREAMBLE);
  }
}
