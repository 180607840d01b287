package backchannel.experiment.store;

import backchannel.experiment.result.Count;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.result.TimelineRow.Traffic;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The lines of timeline.csv. They hold only numbers, and the virtual clock makes hundreds a second
 * beside the stream that it times, so they are made without a library.
 */
public final class TimelineCsv {
  /** The columns that releases have had, whose order stays. Any other count follows them. */
  private static final String FIRST_COLUMNS =
      "time_s frames frame_errors bit_errors frames_disturbed frames_dropped slots_sent sent_late feedback_late feedback_lost forward_lost snr_measured_db loop_p50_us loop_p99_us loop_max_us frame_p50_us frame_p99_us frame_max_us disturbed_frame_errors frames_late slots_resent undetected_errors nacks nacks_misread acks acks_misread forward_values_limited feedback_values_limited traffic_offered traffic_delivered traffic_lost traffic_dropped traffic_bytes_offered traffic_bytes_delivered traffic_delay_mean_us traffic_delay_max_us";

  private static final Map<String, Cell> COLUMNS = columns();

  public static final String HEADER = String.join(",", COLUMNS.keySet());

  private interface Cell {
    @Nullable Number of(TimelineRow row);
  }

  private TimelineCsv() {}

  private static Map<String, Cell> columns() {
    Map<String, Cell> columns = new LinkedHashMap<>();
    for (String name : FIRST_COLUMNS.split(" ", -1)) {
      columns.put(name, row -> null);
    }
    Count.published().forEach(count -> columns.put(count.column(), row -> row.counts().get(count)));
    columns.put("time_s", TimelineRow::timeS);
    columns.put("bit_errors", TimelineRow::bitErrors);
    columns.put("snr_measured_db", TimelineRow::snrMeasuredDb);
    columns.put("loop_p50_us", TimelineRow::loopP50Us);
    columns.put("loop_p99_us", TimelineRow::loopP99Us);
    columns.put("loop_max_us", TimelineRow::loopMaxUs);
    columns.put("frame_p50_us", TimelineRow::frameP50Us);
    columns.put("frame_p99_us", TimelineRow::frameP99Us);
    columns.put("frame_max_us", TimelineRow::frameMaxUs);
    columns.put("traffic_offered", traffic(Traffic::offered));
    columns.put("traffic_delivered", traffic(Traffic::delivered));
    columns.put("traffic_lost", traffic(Traffic::lost));
    columns.put("traffic_dropped", traffic(Traffic::dropped));
    columns.put("traffic_bytes_offered", traffic(Traffic::bytesOffered));
    columns.put("traffic_bytes_delivered", traffic(Traffic::bytesDelivered));
    columns.put("traffic_delay_mean_us", traffic(Traffic::delayMeanUs));
    columns.put("traffic_delay_max_us", traffic(Traffic::delayMaxUs));
    return columns;
  }

  private static Cell traffic(Function<Traffic, @Nullable Number> field) {
    return row -> row.traffic() == null ? null : field.apply(row.traffic());
  }

  /** A row, with no line end. What was not measured is an empty cell. */
  public static String line(TimelineRow row) {
    StringJoiner line = new StringJoiner(",");
    for (Cell cell : COLUMNS.values()) {
      line.add(Csv.text(cell.of(row)));
    }
    return line.toString();
  }
}
