package backchannel.lab.report;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.TextInput;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Count;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads a CSV of numbers a row at a time, since a long run's timeline need not fit in memory. */
final class NumberTable {
  private NumberTable() {}

  /**
   * Gives the named columns of each row, with NaN for an empty cell. An absent file has no rows,
   * and a count or a column of traffic that it lacks has no values.
   */
  static void read(Path file, List<String> columns, Consumer<double[]> onRow) {
    if (Files.notExists(file)) {
      return;
    }
    try (InputStream in = Files.newInputStream(file);
        JsonParser parser =
            new CsvFactory()
                .enable(CsvParser.Feature.SKIP_EMPTY_LINES)
                .createParser(TextInput.open(in, file.toString()))) {
      List<String> header = cells(file, parser);
      for (String column : columns) {
        if (!header.contains(column)
            && Count.ofField(column).isEmpty()
            && !column.startsWith("traffic_")) {
          throw new BadInputException(file + " is damaged: it lacks the column " + column + ".");
        }
      }
      int[] places = columns.stream().mapToInt(header::indexOf).toArray();
      for (List<String> cells = cells(file, parser);
          !cells.isEmpty();
          cells = cells(file, parser)) {
        if (cells.size() < header.size()) {
          // A run that was killed can leave half of its last row.
          if (cells(file, parser).isEmpty()) {
            return;
          }
          throw new BadInputException(file + " is damaged: a row is shorter than the header.");
        }
        double[] row = new double[places.length];
        for (int i = 0; i < row.length; i++) {
          row[i] = places[i] < 0 ? Double.NaN : number(file, cells.get(places[i]));
        }
        onRow.accept(row);
      }
    } catch (JacksonException e) {
      throw new BadInputException(file + " is damaged: it is not CSV.", e);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file + ": " + Failures.reason(e) + ".", e);
    }
  }

  private static List<String> cells(Path file, JsonParser parser) throws IOException {
    List<String> cells = new ArrayList<>();
    if (parser.nextToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() == JsonToken.VALUE_STRING) {
        int line = parser.currentTokenLocation().getLineNr();
        cells.add(TextInput.requireValid(parser.getText(), file.toString(), line).strip());
      }
    }
    return cells;
  }

  private static double number(Path file, String cell) {
    try {
      return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          file + " is damaged: " + Names.quote(cell) + " is not a number.", e);
    }
  }
}
