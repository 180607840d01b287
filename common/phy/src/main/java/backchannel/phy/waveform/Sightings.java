package backchannel.phy.waveform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Remembers the numbered pilots of the segments that the search may have seen. One short turn has
 * too few of them to spell a run of numbers beyond doubt, and several turns together have enough.
 */
@SuppressWarnings(
    "ArrayRecordComponent") // Its records are never compared, nor their pilots changed.
final class Sightings {
  private static final int CAPACITY = 1024;

  /** Enough for a lock wherever the search can find the peaks. */
  private static final int MAX_CHAIN_PILOTS = 400;

  // How far two sightings of one stream may disagree: at once, and more for each segment between.
  private static final double SYMBOLS = 1.5;
  private static final double CLOCK_OFFSET = 250e-6;
  private static final double RADIANS = 2.5;
  private static final double DRIFT_RADIANS = 0.04;

  /** Further apart, a clock offset leaves the count of segments between them in doubt. */
  private static final int MAX_SEGMENTS_APART = 1600;

  private record Sighting(double time, Carrier carrier, float[] soft) {}

  /** The numbered pilots of a segment so many before another. */
  record Link(int segmentsBefore, float[] soft) {}

  private final int samplesPerSymbol;
  private final double segmentSamples;

  /** The newest first. */
  private final Deque<Sighting> sightings = new ArrayDeque<>();

  Sightings(PilotLayout layout, int samplesPerSymbol) {
    this.samplesPerSymbol = samplesPerSymbol;
    segmentSamples = (double) layout.segmentSymbols * samplesPerSymbol;
  }

  void clear() {
    sightings.clear();
  }

  /** Keeps a segment that starts at this time. Windows overlap, so it may be there already. */
  void add(double time, Carrier carrier, float[] soft) {
    Sighting added = new Sighting(time, carrier, soft);
    if (sightings.stream().noneMatch(old -> apart(added, old) == 0 && agree(added, old))) {
      sightings.addFirst(added);
    }
    if (sightings.size() > CAPACITY) {
      sightings.removeLast();
    }
  }

  /** The earlier segments that can be of the same stream as one that starts at this time. */
  List<Link> before(double time, Carrier carrier) {
    List<Link> chain = new ArrayList<>();
    Sighting later = new Sighting(time, carrier, new float[0]);
    int segments = 0;
    for (Sighting earlier : sightings) {
      if (apart(later, earlier) > 0
          && agree(later, earlier)
          && chain.size() * earlier.soft().length < MAX_CHAIN_PILOTS) {
        segments += (int) apart(later, earlier);
        chain.add(new Link(segments, earlier.soft()));
        later = earlier;
      }
    }
    return chain;
  }

  private long apart(Sighting later, Sighting earlier) {
    return Math.round((later.time() - earlier.time()) / segmentSamples);
  }

  private boolean agree(Sighting later, Sighting earlier) {
    long segments = apart(later, earlier);
    double offSamples = later.time() - earlier.time() - (double) segments * segmentSamples;
    double offRadians = later.carrier().radiansPerSample() - earlier.carrier().radiansPerSample();
    return segments <= MAX_SEGMENTS_APART
        && later.carrier().inverted() == earlier.carrier().inverted()
        && Math.abs(offSamples)
            <= SYMBOLS * samplesPerSymbol + CLOCK_OFFSET * (double) segments * segmentSamples
        && Math.abs(offRadians) * segmentSamples <= RADIANS + DRIFT_RADIANS * (double) segments;
  }
}
