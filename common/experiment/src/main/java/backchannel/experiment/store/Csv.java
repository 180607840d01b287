package backchannel.experiment.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes CSV. Null, NaN and infinity are empty cells, and text never becomes a formula. */
public final class Csv implements Closeable {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-+=@]|[\\t\\r]");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d*)?([eE][-+]?\\d+)?");

  private final JsonGenerator generator;

  /** Writes the header. Closing this closes the writer. */
  public Csv(Writer out, List<String> columns) throws IOException {
    generator =
        new CsvFactory().enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING).createGenerator(out);
    row(columns);
  }

  /** A whole table as text. */
  public static String format(
      List<String> columns, List<? extends List<? extends @Nullable Object>> rows) {
    StringWriter text = new StringWriter();
    try (Csv csv = new Csv(text, columns)) {
      for (List<? extends @Nullable Object> row : rows) {
        csv.row(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Writes a row. */
  public void row(List<? extends @Nullable Object> cells) throws IOException {
    generator.writeStartArray();
    for (Object cell : cells) {
      generator.writeString(text(cell));
    }
    generator.writeEndArray();
  }

  static String text(@Nullable Object cell) {
    if (cell instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? number.toString() : "";
    }
    String text = cell == null ? "" : cell.toString();
    // Spreadsheets evaluate such a cell even when it is quoted; an apostrophe marks it as text.
    return FORMULA.matcher(text).lookingAt() && !NUMBER.matcher(text).matches() ? "'" + text : text;
  }

  @Override
  public void close() throws IOException {
    generator.close();
  }
}
