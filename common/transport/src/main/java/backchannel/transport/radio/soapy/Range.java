package backchannel.transport.radio.soapy;

import java.util.List;

/** What a device takes. A step of 0 is none, or unknown. */
public record Range(double min, double max, double step) {
  /** Drivers that list single values take those between too, so only the ends count. */
  static boolean spans(List<Range> ranges, double value) {
    return ranges.isEmpty()
        || (ranges.stream().anyMatch(range -> range.min <= value)
            && ranges.stream().anyMatch(range -> range.max >= value));
  }
}
