package backchannel.transport.radio.soapy;

import java.util.Comparator;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** SoapySDR's {@code key=value} pairs, of a device or a stream. */
record DeviceArgs(SortedMap<String, String> pairs) {
  static final DeviceArgs NONE = parse("");

  /** By SoapySDR's rules: no quoting, spaces are trimmed, and the last of a key counts. */
  static DeviceArgs parse(String text) {
    SortedMap<String, String> pairs = new TreeMap<>();
    for (String pair : text.split(",", -1)) {
      String[] parts = pair.split("=", 2);
      if (!parts[0].isBlank()) {
        pairs.put(parts[0].strip(), parts.length > 1 ? parts[1].strip() : "");
      }
    }
    return new DeviceArgs(pairs);
  }

  /** Empty if there is no such key. */
  String get(String key) {
    return pairs.getOrDefault(key, "");
  }

  /** These, and the other's in place of any with the same key. */
  DeviceArgs with(DeviceArgs other) {
    SortedMap<String, String> both = new TreeMap<>(pairs);
    both.putAll(other.pairs);
    return new DeviceArgs(both);
  }

  DeviceArgs only(Predicate<String> keys) {
    SortedMap<String, String> kept = new TreeMap<>(pairs);
    kept.keySet().removeIf(keys.negate());
    return new DeviceArgs(kept);
  }

  boolean remote() {
    return get("driver").equals("remote");
  }

  /** The driver of the hardware itself, also behind SoapyRemote. */
  String hardwareDriver() {
    return get(remote() ? "remote:driver" : "driver");
  }

  /** The driver comes first. */
  @Override
  public String toString() {
    return pairs.keySet().stream()
        .sorted(Comparator.comparing(key -> !key.equals("driver")))
        .map(key -> key + "=" + get(key))
        .collect(Collectors.joining(","));
  }
}
