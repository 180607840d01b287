package backchannel.coding.ldpc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The parity-check matrices of IEEE 802.16e. */
final class WimaxMatrices {
  static final List<String> RATES = List.of("1/2", "2/3A", "2/3B", "3/4A", "3/4B", "5/6");
  static final int MIN_LENGTH = 576;
  static final int MAX_LENGTH = 2304;
  static final int LENGTH_STEP = 96;

  private static final int COLUMNS = 24;
  private static final int MAX_Z = MAX_LENGTH / COLUMNS;

  private WimaxMatrices() {}

  static BaseMatrix of(String rate, int length) {
    int z = length / COLUMNS;
    List<String> lines = table().lines().toList();
    List<List<Block>> layers = new ArrayList<>();
    int first = lines.indexOf("rate " + rate) + 1;
    for (int i = first; i < lines.size() && !lines.get(i).isBlank(); i++) {
      String[] entries = lines.get(i).strip().split(" +", -1);
      List<Block> layer = new ArrayList<>();
      for (int column = 0; column < COLUMNS; column++) {
        int entry = Integer.parseInt(entries[column]);
        if (entry >= 0) {
          // The standard scales the shifts to the length, but wraps them at rate 2/3A.
          layer.add(new Block(column, rate.equals("2/3A") ? entry % z : entry * z / MAX_Z));
        }
      }
      layers.add(layer);
    }
    return new BaseMatrix(z, COLUMNS, layers);
  }

  private static String table() {
    try (InputStream in = WimaxMatrices.class.getResourceAsStream("wimax-base-matrices.txt")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), US_ASCII);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
