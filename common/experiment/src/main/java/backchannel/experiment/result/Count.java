package backchannel.experiment.result;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a run adds up, each declared once. A constant here is summed over groups and
 * shards and saved with a sweep. If it has a section, it is also a field of that section of
 * result.json, and a column of timeline.csv and points.csv. Add new ones at the end, since columns
 * keep their order. docs/results.md says what the published ones mean.
 */
public enum Count {
  FRAMES(Section.TOP),
  FRAME_ERRORS(Section.TOP),
  FRAMES_DISTURBED(Section.TOP),
  DISTURBED_FRAME_ERRORS(Section.TOP),
  FRAMES_DROPPED(Section.TOP),
  FRAMES_LATE(Section.TOP),
  SENT(Section.SLOTS, "slots_sent"),
  SENT_LATE(Section.SLOTS),
  FEEDBACK_LATE(Section.SLOTS),
  FEEDBACK_LOST(Section.SLOTS),
  FORWARD_LOST(Section.SLOTS),
  RESENT(Section.SLOTS, "slots_resent"),
  UNDETECTED_ERRORS(Section.HARQ),
  NACKS(Section.HARQ),
  NACKS_MISREAD(Section.HARQ),
  ACKS(Section.HARQ),
  ACKS_MISREAD(Section.HARQ),
  FORWARD_VALUES_LIMITED(Section.SLOTS),
  FEEDBACK_VALUES_LIMITED(Section.SLOTS),

  /** A series: the frames that were sent once, twice, and so on. */
  FRAMES_BY_TRANSMISSIONS,
  BIT_ERRORS,
  /** The sum over frames of the square of each one's bit errors. */
  BIT_ERROR_SQUARES,
  /** The frames of a file that failed their CRC, and so are in no SNR. */
  FRAMES_DAMAGED,
  /** The wrong frames that follow a wrong one of their own group. */
  ERROR_PAIRS,
  BLOCKS,
  BLOCK_ERRORS,
  ITERATIONS,
  FRAMES_ITERATED,
  IDLE,
  FORWARD_RELOCKS,
  FEEDBACK_RELOCKS,

  /** The energy of the frames' symbols. */
  SIGNAL,
  /** The energy of the errors in the inner code's estimates of them. */
  DISTORTION,
  UNDISTURBED_SIGNAL,
  UNDISTURBED_DISTORTION,

  /**
   * By which the inner decoder is checked: those two, the distortion that it expected, and the sum
   * of each symbol times its estimate. All four are of the same undisturbed frames.
   */
  CHECKED_SIGNAL,
  CHECKED_DISTORTION,
  STATED_DISTORTION,
  CORRELATION,

  /** The slots that are not in the code's power: repeats, and those of dropped and late frames. */
  SLOTS_APART,
  /** The sum over slots of each one's mean power. */
  POWER,
  /** Two series: the same sum for each round, and its slots. */
  ROUND_POWER,
  ROUND_SLOTS,
  ECHO_POWER,
  ECHO_POWER_SLOTS,
  /** The sum over slots of 1/N0, as the receiver's pilots show it. */
  FORWARD_SNR,
  FORWARD_SNR_SLOTS,
  /** The same by the transmitter's pilots. */
  FEEDBACK_SNR,
  FEEDBACK_SNR_SLOTS,

  /** The sum over forward slots of their samples' mean power, as it entered the channel. */
  SAMPLE_POWER,

  /** The same where the noise is added, and the slots in both sums. */
  ARRIVED_POWER,
  METERED_SLOTS,

  /** The sum over answers of the feedback link's power gain. */
  FEEDBACK_GAIN,
  FEEDBACK_GAIN_SLOTS,

  /**
   * The energy of the symbols whose fades are known, and the same with each frame weighted by what
   * its fades would have cost repetition.
   */
  METERED_SIGNAL,
  FADED_SIGNAL,

  /**
   * The frames that were cut into spans of several lengths. The series that follow have, for each
   * length, the spans; and the sums of size², errors² and errors times size, for frames and for
   * bits.
   */
  SPAN_FRAMES,
  SPANS,
  SPAN_SIZE_SQUARES,
  SPAN_ERROR_SQUARES,
  SPAN_ERROR_PRODUCTS,
  SPAN_BIT_ERROR_SQUARES,
  SPAN_BIT_ERROR_PRODUCTS,

  /** The sum over forward slots of the power at the receiver's matched filter, with pilots. */
  HEARD_POWER,
  HEARD_SLOTS,

  /** Those of the idle slots in which the payload had nothing to send. */
  STARVED,
  /** Those of the idle slots that fetched an answer, or closed a group. */
  POLLS,

  /** The values of a code of variable length that were no channel use, and the same in repeats. */
  UNUSED_VALUES,
  UNUSED_RESENT_VALUES,
  /** What misread stop flags did. */
  WANTED_NOT_SENT,
  SENT_NOT_WANTED,
  /** The times that a block wanted more after a round of which it wanted nothing. */
  BLOCKS_RESUMED,
  /** Where answers do not fill their slots: the values that are not the code's. */
  UNUSED_ANSWER_VALUES,
  /** And those that are on the air, with the stop flags. */
  FEEDBACK_USES,

  /**
   * Three series, each for the forward direction and then the feedback: the groups whose mean power
   * is known, the sum of those powers, and that of their squares.
   */
  POWER_GROUPS,
  GROUP_POWER,
  GROUP_POWER_SQUARES,

  /**
   * The blocks that were cut into frames and spans. The series that follow have the sums of
   * blocks², block errors² and their product: over the frames, and then over each length of span.
   */
  SPAN_BLOCKS,
  SPAN_BLOCK_SQUARES,
  SPAN_BLOCK_ERROR_SQUARES,
  SPAN_BLOCK_ERROR_PRODUCTS;

  /** Where result.json has a count. */
  public enum Section {
    TOP(""),
    SLOTS("/slots"),
    HARQ("/harq");

    private final String pointer;

    Section(String pointer) {
      this.pointer = pointer;
    }
  }

  private static final List<Count> PUBLISHED =
      Stream.of(values()).filter(count -> count.section != null).toList();
  private static final Map<String, Count> BY_FIELD =
      Stream.of(values()).collect(Collectors.toMap(Count::field, count -> count));

  private final @Nullable Section section;
  private final @Nullable String column;

  Count() {
    this(null, null);
  }

  Count(Section section) {
    this(section, null);
  }

  Count(@Nullable Section section, @Nullable String column) {
    this.section = section;
    this.column = column;
  }

  /** Those that results show. */
  public static List<Count> published() {
    return PUBLISHED;
  }

  public static Optional<Count> ofField(String name) {
    return Optional.ofNullable(BY_FIELD.get(name));
  }

  public Section section() {
    return Objects.requireNonNull(section, this::name);
  }

  /** Its name in JSON. */
  public String field() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its name in CSV. */
  public String column() {
    return column != null ? column : field();
  }

  /** Its place in result.json, as a JSON pointer. */
  public String pointer() {
    return section().pointer + "/" + field();
  }
}
