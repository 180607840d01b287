package backchannel.emulator.channel.recording;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.TextInput;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/** A SigMF recording of one complex channel, open for reading by any number of threads. */
public final class SigmfFile {
  public static final String META = ".sigmf-meta";
  public static final String DATA = ".sigmf-data";

  /** One mapping holds less than 2 GiB. */
  private static final int CHUNK_SAMPLES = 1 << 27;

  private final Path meta;
  private final Path data;
  private final JsonNode json;
  private final SampleFormat format;
  private final ByteBuffer[] chunks;
  private final long samples;

  /**
   * Opens a recording, named by either of its two files or by the name that they share.
   *
   * @throws BadInputException if it cannot be read
   */
  public SigmfFile(Path path) {
    if (path.toString().endsWith(".sigmf") && Files.isRegularFile(path)) {
      throw new BadInputException(
          path + " is a SigMF archive; unpack it with tar, and name its " + META + " file.");
    }
    String base = path.toString().replaceFirst("\\.sigmf-(meta|data)$", "");
    meta = Path.of(base + META);
    json = parse(meta);
    JsonNode global = json.path("global");
    String datatype = global.path("core:datatype").asText();
    if (datatype.isEmpty()) {
      throw refuse("has no core:datatype, so it is not SigMF");
    }
    format =
        SampleFormat.of(datatype)
            .orElseThrow(
                () -> refuse("holds " + Names.quote(datatype) + ", not cf32, ci16, ci8 or cu8"));
    if (global.path("core:num_channels").asLong(1) != 1) {
      throw refuse("has more than one channel");
    }
    String dataset = global.path("core:dataset").asText();
    if (dataset.matches("(?s).*[/\\\\\\x00].*")) {
      throw refuse("has a core:dataset that is not the name of a file beside it");
    }
    data = dataset.isEmpty() ? Path.of(base + DATA) : meta.resolveSibling(dataset);
    if (Files.exists(data) && !Files.isRegularFile(data)) {
      throw new BadInputException("Cannot read " + data + ": it is not a regular file.");
    }
    try (FileChannel file = FileChannel.open(data)) {
      long header = headerBytes();
      long trailer = Math.max(0, global.path("core:trailing_bytes").asLong());
      int sampleBytes = 2 * format.valueBytes;
      samples = Math.max(0, Math.max(0, file.size() - header) - trailer) / sampleBytes;
      chunks = new ByteBuffer[(int) ((samples + CHUNK_SAMPLES - 1) / CHUNK_SAMPLES)];
      for (int i = 0; i < chunks.length; i++) {
        long first = (long) i * CHUNK_SAMPLES;
        long count = Math.min(CHUNK_SAMPLES, samples - first);
        chunks[i] =
            file.map(
                    FileChannel.MapMode.READ_ONLY,
                    header + first * sampleBytes,
                    count * sampleBytes)
                .order(datatype.endsWith("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + data + ": " + Failures.reason(e) + ".", e);
    }
  }

  private static JsonNode parse(Path meta) {
    try {
      return Json.MAPPER.readTree(TextInput.read(meta, TextInput.MAX_FILE_BYTES));
    } catch (JsonProcessingException e) {
      throw new BadInputException("The recording " + meta + " is not valid JSON.", e);
    }
  }

  private long headerBytes() {
    JsonNode captures = json.path("captures");
    for (int i = 1; i < captures.size(); i++) {
      if (captures.path(i).path("core:header_bytes").asLong() != 0) {
        throw refuse("has headers among its samples");
      }
    }
    return Math.max(0, captures.path(0).path("core:header_bytes").asLong());
  }

  /** The exception for a fault of this recording, which {@code fault} puts after its name. */
  public BadInputException refuse(String fault) {
    return new BadInputException("The recording " + meta + " " + fault + ".");
  }

  JsonNode json() {
    return json;
  }

  /** The file that holds the samples. */
  public Path data() {
    return data;
  }

  /** The metadata for a copy whose two files share a name. */
  public String metaOfCopy() {
    JsonNode copy = json.deepCopy();
    ((ObjectNode) copy.get("global")).remove("core:dataset");
    return Json.compact(copy);
  }

  public long samples() {
    return samples;
  }

  /** Samples a second, or NaN if the recording does not say. */
  public double sampleRate() {
    return json.path("global").path("core:sample_rate").asDouble(Double.NaN);
  }

  /** Fills {@code values} from sample {@code first} on, starting again at the recording's end. */
  public void read(long first, float[] values) {
    long sample = first % samples;
    for (int i = 0; i < values.length; i += 2) {
      ByteBuffer chunk = chunks[(int) (sample / CHUNK_SAMPLES)];
      int at = (int) (sample % CHUNK_SAMPLES) * 2 * format.valueBytes;
      values[i] = format.value(chunk, at);
      values[i + 1] = format.value(chunk, at + format.valueBytes);
      sample = sample + 1 == samples ? 0 : sample + 1;
    }
  }
}
