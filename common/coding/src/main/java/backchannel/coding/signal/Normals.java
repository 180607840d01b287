package backchannel.coding.signal;

/** A numbered stream of independent standard normal values. */
public interface Normals {
  /**
   * Adds {@code sigma} times the values numbered from {@code firstValue} to {@code count} of {@code
   * values}, from {@code at} on. Calls may come in any order and size; consecutive ones are
   * fastest.
   */
  void add(long firstValue, float[] values, int at, int count, float sigma);
}
