package backchannel.emulator.coordinator.count;

import backchannel.coding.BadInputException;
import backchannel.coding.text.TextInput;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.store.Csv;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** headers.csv: what each counted slot of a recorded run held, group by group. */
public final class RecordedHeaders {
  private static final String FILE = "headers.csv";
  private static final List<String> COLUMNS =
      List.of("slot", "group", "transmission", "round", "part");

  /** A row, and whether it is the last of its group. */
  public record Row(long slot, long group, int step, boolean repeat, boolean last) {}

  private RecordedHeaders() {}

  /** Writes the file as groups are counted, so that no run is too long for it. */
  static final class Writer extends FrameCounter.Reader {
    private final SlotSequence sequence;
    private final Path file;
    private @Nullable Csv csv;
    private @Nullable IOException fault;

    Writer(SlotSequence sequence, Path folder) {
      this.sequence = sequence;
      file = folder.resolve(FILE);
    }

    @Override
    void group(long index, GroupRecord group) {
      try {
        if (csv == null && fault == null) {
          csv = new Csv(Files.newBufferedWriter(file), COLUMNS);
        }
        for (int i = 0; i < group.slots.size() && csv != null && fault == null; i++) {
          int step = (int) group.steps.get(i);
          csv.row(
              List.of(
                  group.slots.get(i),
                  index,
                  sequence.transmission(step),
                  sequence.stage(step).round(),
                  sequence.placeInRound(step)));
        }
      } catch (IOException e) {
        fault = e;
      }
    }

    void finish() {
      try {
        if (csv != null) {
          csv.close();
        }
      } catch (IOException e) {
        fault = e;
      }
      if (fault != null) {
        throw new RunFailedException(
            "Cannot write " + file + ": " + Failures.reason(fault) + ".", fault);
      }
    }
  }

  /** Reads the file no further ahead than the slots that it is asked about. */
  public static final class Reader implements AutoCloseable {
    private final Path file;
    private final Schedule schedule;
    private final long groups;
    private final BufferedReader lines;
    private final Map<Long, Row> ahead = new HashMap<>();
    private int lineNumber;
    private @Nullable Row previous;
    private long newestFirstSlot = -1;
    private int nextStep;
    private boolean atEnd;

    /** For a run that counted so many groups. */
    public Reader(Path folder, Schedule schedule, long groups) {
      this.schedule = schedule;
      this.groups = groups;
      file = folder.resolve(FILE);
      try {
        lines = new BufferedReader(TextInput.open(Files.newInputStream(file), file.toString()));
        if (!nextCells().equals(COLUMNS)) {
          lines.close();
          throw new BadInputException(
              file + " must begin with the line " + String.join(",", COLUMNS) + ".");
        }
      } catch (IOException e) {
        throw unreadable(e);
      }
    }

    /** Those of the next line that has any, or none at the end. */
    private List<String> nextCells() throws IOException {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        TextInput.requireValid(line, file.toString(), ++lineNumber);
        String bare = line.replace("\"", "").replaceFirst("(?<![\\s,;])[\\s,;]++$", "");
        if (!bare.isEmpty()) {
          return Arrays.stream(bare.split("[,;\t]", -1)).map(String::strip).toList();
        }
      }
      return List.of();
    }

    /** The row of the next slot, or null if it held nothing that was counted. */
    public @Nullable Row take(long slot) {
      // Groups stand in the order of their first slots.
      while (!atEnd && newestFirstSlot <= slot) {
        readRow();
      }
      return ahead.remove(slot);
    }

    private void readRow() {
      Row row = parse();
      Row before = previous;
      long groupsRead = before == null ? 0 : before.group + 1;
      if (row == null && groupsRead < groups) {
        throw new BadInputException(
            file + " is cut short: it has " + groupsRead + " of the run's " + groups + " groups.");
      }
      boolean sameGroup = row != null && before != null && row.group == before.group;
      if (before != null) {
        ahead.put(
            before.slot,
            new Row(before.slot, before.group, before.step, before.repeat, !sameGroup));
      }
      previous = row;
      atEnd = row == null;
      if (row != null && !sameGroup) {
        newestFirstSlot = row.slot;
      }
    }

    private @Nullable Row parse() {
      try {
        long[] cells = nextCells().stream().mapToLong(Long::parseLong).toArray();
        if (cells.length == 0) {
          return null;
        }
        Row before = previous;
        long leastGroup = before == null ? 0 : before.group;
        if (cells.length != COLUMNS.size()
            || Arrays.stream(cells).anyMatch(cell -> cell < 0)
            || cells[1] < leastGroup
            || cells[1] > (before == null ? 0 : leastGroup + 1)
            || cells[2] >= schedule.transmissions()) {
          throw new NumberFormatException();
        }
        int step = schedule.sequence().step((int) cells[2], cells[3], cells[4]);
        nextStep = before != null && before.group == cells[1] ? nextStep : 0;
        if (step < 0 || (step > nextStep && !schedule.sequence().closes(step))) {
          throw new NumberFormatException();
        }
        boolean repeat = step < nextStep;
        nextStep = repeat ? nextStep : step + 1;
        return new Row(cells[0], cells[1], step, repeat, false);
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "Line " + lineNumber + " of " + file + " is not a slot of this run, with its header.",
            e);
      } catch (IOException e) {
        throw unreadable(e);
      }
    }

    private BadInputException unreadable(IOException e) {
      return new BadInputException("Cannot read " + file + ": " + Failures.reason(e) + ".", e);
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
