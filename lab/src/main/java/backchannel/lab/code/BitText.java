package backchannel.lab.code;

/** Bits as {@code code} prints them. */
public final class BitText {
  private BitText() {}

  /** Such as 0110. */
  public static String of(byte[] bits) {
    char[] digits = new char[bits.length];
    for (int i = 0; i < bits.length; i++) {
      digits[i] = (char) ('0' + bits[i]);
    }
    return new String(digits);
  }
}
