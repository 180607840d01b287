package backchannel.emulator.channel.recording;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A recording of one complex channel, open for reading by any number of threads. */
public final class SigmfFile {
  public static final String META = ".sigmf-meta";
  public static final String DATA = ".sigmf-data";

  static final String SHA512 = "core:sha512";

  /** One mapping holds less than 2 GiB, and a sample has up to 16 bytes. */
  private static final int CHUNK_SAMPLES = 1 << 26;

  private final StoredRecording stored;
  private final SampleFormat format;
  private final ByteBuffer[] chunks;
  private final long samples;

  /**
   * Opens a SigMF recording, named by either of its two files or by the name that they share, or a
   * SigMF archive, or a raw capture.
   *
   * @throws BadInputException if it cannot be read
   */
  public SigmfFile(Path path) {
    stored = StoredRecording.of(path);
    String datatype = global().path("core:datatype").asText();
    if (datatype.isEmpty()) {
      throw refuse("has no core:datatype, so it is not SigMF");
    }
    requireKnownExtensions();
    format =
        SampleFormat.of(datatype)
            .orElseThrow(
                () ->
                    refuse(
                        "holds "
                            + Names.quote(datatype)
                            + ", which is not one of SigMF's complex datatypes, such as cf32_le"));
    if (global().path("core:num_channels").asLong(1) != 1) {
      throw refuse("has more than one channel");
    }
    long header = headerBytes();
    long trailer = Math.max(0, global().path("core:trailing_bytes").asLong());
    samples = Math.max(0, Math.max(0, stored.dataset().bytes() - header) - trailer) / sampleBytes();
    chunks = map(header, datatype.endsWith("_be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    requireItsChecksum();
  }

  private void requireKnownExtensions() {
    for (JsonNode extension : global().path("core:extensions")) {
      String name = extension.path("name").asText();
      if (!extension.path("optional").asBoolean(true) && !name.equals(TrackMeta.EXTENSION)) {
        throw refuse(
            "requires the SigMF extension " + Names.quote(name) + ", which backchannel lacks");
      }
    }
  }

  private void requireItsChecksum() {
    String stated = global().path(SHA512).asText("");
    if (!stated.isEmpty() && !stated.equalsIgnoreCase(stored.dataset().sha512())) {
      throw refuse(
          "has samples that do not match its "
              + SHA512
              + "; if you changed them on purpose, remove that field");
    }
  }

  private ByteBuffer[] map(long headerBytes, ByteOrder order) {
    Extent dataset = stored.dataset();
    ByteBuffer[] mapped = new ByteBuffer[(int) ((samples + CHUNK_SAMPLES - 1) / CHUNK_SAMPLES)];
    try (FileChannel file = FileChannel.open(dataset.file())) {
      for (int i = 0; i < mapped.length; i++) {
        long first = (long) i * CHUNK_SAMPLES;
        long position = dataset.offset() + headerBytes + first * sampleBytes();
        long bytes = Math.min(CHUNK_SAMPLES, samples - first) * sampleBytes();
        mapped[i] = file.map(FileChannel.MapMode.READ_ONLY, position, bytes).order(order);
      }
      return mapped;
    } catch (IOException e) {
      throw Extent.unreadable(dataset.file(), e);
    }
  }

  private int sampleBytes() {
    return 2 * format.valueBytes;
  }

  private long headerBytes() {
    JsonNode captures = json().path("captures");
    for (int i = 1; i < captures.size(); i++) {
      if (captures.path(i).path("core:header_bytes").asLong() != 0) {
        throw refuse("has headers among its samples");
      }
    }
    return Math.max(0, captures.path(0).path("core:header_bytes").asLong());
  }

  /** The exception for a fault of this recording, which {@code fault} puts after its name. */
  public BadInputException refuse(String fault) {
    return StoredRecording.refuse(stored.name(), fault);
  }

  JsonNode json() {
    return stored.meta();
  }

  private JsonNode global() {
    return json().path("global");
  }

  /** Writes the data file of a copy. */
  public void copyDataTo(OutputStream out) throws IOException {
    stored.dataset().copyTo(out);
  }

  /** The metadata for a copy whose two files share a name. */
  public String metaOfCopy() {
    JsonNode copy = json().deepCopy();
    ((ObjectNode) copy.get("global")).remove("core:dataset");
    return Json.compact(copy);
  }

  public long samples() {
    return samples;
  }

  /** Samples a second, or NaN if the recording does not say. */
  public double sampleRate() {
    return global().path("core:sample_rate").asDouble(Double.NaN);
  }

  /** Fills {@code values} from sample {@code first} on, starting again at the recording's end. */
  public void read(long first, float[] values) {
    long sample = first % samples;
    for (int i = 0; i < values.length; i += 2) {
      ByteBuffer chunk = chunks[(int) (sample / CHUNK_SAMPLES)];
      int at = (int) (sample % CHUNK_SAMPLES) * sampleBytes();
      values[i] = format.value(chunk, at);
      values[i + 1] = format.value(chunk, at + format.valueBytes);
      sample = sample + 1 == samples ? 0 : sample + 1;
    }
  }
}
