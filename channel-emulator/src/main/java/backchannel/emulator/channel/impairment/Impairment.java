package backchannel.emulator.channel.impairment;

/** A fault that keeps every sample in its place. It depends on time, not on earlier calls. */
interface Impairment {
  /** Changes a block of samples, the first of which is sample {@code time} of the stream. */
  void apply(long time, float[] samples);
}
