package backchannel.coding.soft;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;

/**
 * A code's decoder for soft bits as people have them: 8-bit integers, ±1, or times any factor.
 *
 * <p>A frame is first taken at face value. If it fails the code's checks, and its sizes are not
 * those of true soft bits about 1 dB from Shannon's limit, it is scaled to be so and decoded again.
 * A run knows its scale and does without this, so that its counts are the decoder's own.
 */
public final class AnyScaleDecoder implements OuterCode.Decoder {
  /** As {@link Uncertainty#gainFor} takes it: about 1 dB from Shannon's limit, for long codes. */
  private static final double NARROW_MARGIN = 1.25;

  /** About 4 dB from it, where the shortest codes work. */
  private static final double WIDE_MARGIN = 2;

  /** A factor on soft bits that costs a decoder next to nothing. */
  private static final double HARMLESS = 1.15;

  /** Beyond this factor, what the face value gave is not even the best guess. */
  private static final double FAR_OFF = 4;

  private final OuterCode.Decoder decoder;
  private final Uncertainty uncertainty;
  private final float[] scaled;
  private final byte[] retried;
  private int iterations;
  private Checks checks = Checks.UNKNOWN;

  /** Makes a decoder for one thread. */
  public AnyScaleDecoder(OuterCode code) {
    decoder = code.newDecoder();
    uncertainty = new Uncertainty(code.length() - code.infoBits());
    scaled = new float[code.length()];
    retried = new byte[code.infoBits()];
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    decoder.decode(softBits, info);
    keepReport();
    if (checks != Checks.FAILED || !uncertainty.measure(softBits)) {
      return;
    }
    double gain = uncertainty.gainFor(NARROW_MARGIN);
    double mismatch = Math.max(gain, 1 / gain);
    if (mismatch < HARMLESS) {
      return;
    }
    retry(softBits, gain, info, mismatch > FAR_OFF);
    if (checks == Checks.FAILED) {
      retry(softBits, uncertainty.gainFor(WIDE_MARGIN), info, false);
    }
  }

  private void retry(float[] softBits, double gain, byte[] info, boolean keepAnyway) {
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (float) Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, softBits[i] * gain));
    }
    decoder.decode(scaled, retried);
    if (keepAnyway || decoder.lastChecks() == Checks.MET) {
      System.arraycopy(retried, 0, info, 0, retried.length);
      keepReport();
    }
  }

  private void keepReport() {
    iterations = decoder.lastIterations();
    checks = decoder.lastChecks();
  }

  /** Those of the attempt whose bits were given. */
  @Override
  public int lastIterations() {
    return iterations;
  }

  @Override
  public Checks lastChecks() {
    return checks;
  }
}
