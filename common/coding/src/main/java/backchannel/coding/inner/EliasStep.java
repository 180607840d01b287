package backchannel.coding.inner;

/**
 * What the encoder of an {@link EliasCode} did between two rounds, as the receiver works it out. If
 * x was sent and y heard, the next round is (x − share·(y + feedback noise)) / scale.
 */
final class EliasStep {
  private double heardPower;
  private double trust;
  private double share;

  /**
   * Sets it for a round of that noise, whose echo met noise of {@code echoNoise} times its power.
   */
  void expect(double noiseVariance, double roundsTrust, double echoNoise) {
    heardPower = 1 + noiseVariance;
    trust = roundsTrust;
    share = trust / (heardPower * (1 + echoNoise));
  }

  /**
   * Sets the share that gives a higher {@link #correlation}, as an echo that faded or was lost
   * does.
   */
  void explain(double correlation) {
    double square = Math.min(1, correlation * correlation);
    double half = heardPower - square * (2 - trust) / 2;
    double discriminant = half * half - heardPower * heardPower * (1 - square);
    share = square == 1 ? 0 : (1 - square) / (half + Math.sqrt(Math.max(0, discriminant)));
  }

  double share() {
    return share;
  }

  double scale() {
    return Math.sqrt(Math.max(Double.MIN_NORMAL, 1 - share * (2 - trust)));
  }

  /** The mean product of y and the next round. */
  double correlation() {
    return (1 - share * heardPower) / scale();
  }

  /**
   * That of share·y + scale·t as an estimate of x, where t estimates the next round with that one.
   */
  double variance(double next) {
    return share * Math.max(0, trust - share * heardPower) + scale() * scale() * next;
  }
}
