package backchannel.coding.ldpc;

import backchannel.coding.Settings;
import java.util.HashMap;
import java.util.Map;

/** 5G codes for tests. */
final class NrCodes {
  private NrCodes() {}

  static NrLdpcCode nr(int infoBits, int length) {
    return nr(infoBits, length, Map.of());
  }

  static NrLdpcCode nr(int infoBits, int length, Map<String, Object> keys) {
    Map<String, Object> all = new HashMap<>(keys);
    all.putAll(Map.of("info_bits", infoBits, "length", length));
    return (NrLdpcCode) new NrLdpcProvider().create(Settings.of(all));
  }
}
