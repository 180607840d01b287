package backchannel.experiment.keys;

import backchannel.coding.text.Names;
import backchannel.experiment.Harq;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import java.util.List;

/** Reads the keys under {@code harq}. */
final class HarqReader {
  static final String NEXT = "next";
  private static final int MOST_TRANSMISSIONS = 16;
  private static final int MOST_ACK_SYMBOLS = 4096;

  private HarqReader() {}

  /** Every key is checked. Those that are not in force then give way to their defaults. */
  static Harq read(Section section) {
    Harq off = Harq.OFF;
    int transmissions =
        section.find("transmissions").map(f -> (int) f.integer(1, MOST_TRANSMISSIONS)).orElse(1);
    Harq.Combining combining =
        section.find("combining").map(f -> f.choice(Harq.Combining.class)).orElse(off.combining());
    List<Integer> versions =
        section.find("versions").map(HarqReader::versions).orElse(off.versions());
    int crcBits =
        section
            .find("crc_bits")
            .map(f -> Integer.valueOf(f.choice(List.of("16", "24"))))
            .orElse(off.crcBits());
    int ackSymbols =
        section
            .find("ack_symbols")
            .map(f -> (int) f.integer(1, MOST_ACK_SYMBOLS))
            .orElse(off.ackSymbols());
    if (transmissions == 1) {
      return off;
    }
    boolean incremental = combining == Harq.Combining.INCREMENTAL;
    return new Harq(
        transmissions, combining, incremental ? versions : off.versions(), crcBits, ackSymbols);
  }

  private static List<Integer> versions(Field field) {
    if (field.node().kind() == Node.Kind.TEXT
        && Names.match(field.text(), List.of(NEXT)).isPresent()) {
      return List.of();
    }
    List<Field> items = field.items("[0, 2, 3, 1], or the word next");
    if (items.isEmpty() || items.size() > MOST_TRANSMISSIONS) {
      throw field.refuse("must have 1 to " + MOST_TRANSMISSIONS + " versions");
    }
    return items.stream().map(item -> (int) item.integer(0, 3)).toList();
  }
}
