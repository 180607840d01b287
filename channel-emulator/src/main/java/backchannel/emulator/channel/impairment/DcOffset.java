package backchannel.emulator.channel.impairment;

/** A constant added to every sample, the same on I and on Q. */
final class DcOffset implements Impairment {
  private final float level;

  DcOffset(double power) {
    level = (float) Math.sqrt(power / 2);
  }

  @Override
  public void apply(long time, float[] samples) {
    for (int i = 0; i < samples.length; i++) {
      samples[i] += level;
    }
  }
}
