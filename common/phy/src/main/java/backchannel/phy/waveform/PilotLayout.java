package backchannel.phy.waveform;

import backchannel.coding.signal.Seeds;
import backchannel.phy.RandomStreams;
import backchannel.phy.slot.Turn;
import java.util.Arrays;

/**
 * Where the known symbols lie, and their values. A slot is one or more segments. A segment is a
 * preamble, then data with single pilots spread through it. Every second one of those is numbered:
 * its sign depends on the segment's number. All other pilots are the same in every segment.
 */
final class PilotLayout {
  static final int PREAMBLE = 32;

  /** Segment numbers are sent modulo this. */
  static final int NUMBERS = 1 << 14;

  /**
   * The preamble's signs, alternately on I and on Q. Each rail sums to zero, so a DC offset does
   * not correlate with it, and no sidelobe is above an eighth of the peak.
   */
  private static final String PREAMBLE_SIGNS = "++--+-----++-+----+++--++++++--+";

  private static final int SEGMENT_DATA = 1152;
  private static final int DATA_PER_PILOT = 16;

  /** The search's longest window and time for the loops to settle, in segments on the air. */
  private static final int LOCK_SEGMENTS = SearchWindows.LONGEST + 32;

  /** Where turns are rare, half as many will do, and this much time on top. */
  private static final int MAX_SETTLING_SEGMENTS = 64;

  /** Short segments have few numbered pilots, and the search may need so many. */
  private static final int LOCK_NUMBERED_PILOTS = 480;

  private static final float DIAGONAL = (float) Math.sqrt(0.5);

  /** 0 if there is no equaliser. With one, the data are given {@link QuarterTurns}. */
  final int equalizerTaps;

  final int slotData;
  final int segments;
  final int segmentData;
  final int segmentSymbols;

  /** The place of each pilot in its segment, the preamble first. */
  final int[] pilotPlaces;

  private final double[] pilotTimes;

  final int[] dataPlaces;

  /** The value of each pilot, before a numbered one's sign. */
  final float[] pilots;

  /** What stands in the data's place to say that a slot holds no echo. */
  final float[] marker;

  /** The segments that are on the air. It counts segments in place of slots. */
  final Turn turn;

  PilotLayout(int slotData, int equalizerTaps) {
    this(slotData, equalizerTaps, Turn.ALWAYS);
  }

  PilotLayout(int slotData, int equalizerTaps, Turn slots) {
    this.equalizerTaps = equalizerTaps;
    this.slotData = slotData;
    segments = Math.max(1, slotData / SEGMENT_DATA);
    turn = new Turn(slots.cycle() * segments, slots.first() * segments, slots.slots() * segments);
    segmentData = (slotData + segments - 1) / segments;
    int spread = (segmentData / DATA_PER_PILOT - PREAMBLE) & ~1;
    int body = segmentData + spread;
    segmentSymbols = PREAMBLE + body;

    pilotPlaces = new int[PREAMBLE + spread];
    pilots = new float[2 * pilotPlaces.length];
    for (int i = 0; i < PREAMBLE; i++) {
      pilotPlaces[i] = i;
      pilots[2 * i + i % 2] = PREAMBLE_SIGNS.charAt(i) == '+' ? 1 : -1;
    }
    for (int i = 0; i < spread; i++) {
      pilotPlaces[PREAMBLE + i] = PREAMBLE + (i + 1) * body / spread - 1;
      // As many on Q as on I, so that the image of an IQ imbalance does not look like gain.
      pilots[2 * (PREAMBLE + i) + i / 2 % 2] =
          Seeds.derive(0, RandomStreams.PILOTS, i) < 0 ? -1 : 1;
    }
    pilotTimes =
        Arrays.stream(pilotPlaces).mapToDouble(place -> (double) place / segmentSymbols).toArray();
    dataPlaces = new int[segmentData];
    for (int place = 0, pilot = 0, data = 0; data < segmentData; place++) {
      if (place == pilotPlaces[pilot]) {
        pilot++;
      } else {
        dataPlaces[data++] = place;
      }
    }
    marker = new float[2 * segments * segmentData];
    for (int i = 0; i < marker.length; i++) {
      marker[i] = Seeds.derive(0, RandomStreams.NO_ECHO_MARKER, i) < 0 ? -DIAGONAL : DIAGONAL;
    }
  }

  boolean continuous() {
    return turn.slots() == turn.cycle();
  }

  /** Whether the segment is the first after a gap. */
  boolean beginsTurn(long segment) {
    return turn.onAir(segment) && !turn.onAir(segment - 1);
  }

  /** The segments that pass until so many have been on the air, from the worst start. */
  int segmentsToHear(int count) {
    int turns = turn.slots() == 0 ? 0 : (count + turn.slots() - 1) / turn.slots();
    return count + turns * (turn.cycle() - turn.slots());
  }

  /** The segments in which a stream is found and the loops settle, silent ones included. */
  int lockSegments() {
    int fewest = Math.max(LOCK_SEGMENTS / 2, LOCK_NUMBERED_PILOTS / numberedPilots());
    return Math.min(segmentsToHear(LOCK_SEGMENTS), segmentsToHear(fewest) + MAX_SETTLING_SEGMENTS);
  }

  /** Writes for each pilot the turn that undoes a frequency offset. */
  void fillTurns(double radiansPerSegment, float[] out) {
    for (int i = 0; i < pilotPlaces.length; i++) {
      double angle = -radiansPerSegment * pilotPlaces[i] / segmentSymbols;
      out[2 * i] = (float) StrictMath.cos(angle);
      out[2 * i + 1] = (float) StrictMath.sin(angle);
    }
  }

  /**
   * Writes so many of a segment's data from symbol {@code at} on, with I and Q interleaved.
   *
   * @param symbols real and imaginary, from the place {@code start} on
   */
  void pickData(float[][] symbols, int start, int count, float[] data, int at) {
    float[] re = symbols[0];
    float[] im = symbols[1];
    for (int i = 0; i < count; i++) {
      int place = dataPlaces[i] - start;
      data[2 * (at + i)] = re[place];
      data[2 * (at + i) + 1] = im[place];
    }
  }

  /** A pilot's time in segments, from the start of its own. */
  double timeOf(int pilot) {
    return pilotTimes[pilot];
  }

  /** Those with data on both sides. The last is followed by the next preamble. */
  int lonePilots() {
    return pilotPlaces.length - PREAMBLE - 1;
  }

  int numberedPilots() {
    return (pilotPlaces.length - PREAMBLE) / 2;
  }

  static boolean isNumbered(int pilot) {
    return pilot >= PREAMBLE && pilot % 2 == 0;
  }

  /** A bit for each numbered pilot of the segment, set if that pilot is negated. */
  static long signs(long segment) {
    return Seeds.derive(0, RandomStreams.SEGMENT_NUMBERS, segment & (NUMBERS - 1));
  }

  /** The sign of a pilot under a segment's {@link #signs}. */
  static int sign(long signs, int pilot) {
    // By arithmetic, since a branch on random bits is mispredicted half the time.
    return isNumbered(pilot) ? 1 - 2 * (int) ((signs >>> ((pilot - PREAMBLE) / 2)) & 1) : 1;
  }
}
