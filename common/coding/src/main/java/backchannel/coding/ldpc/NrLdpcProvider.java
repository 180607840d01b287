package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.harq.CircularBufferCode;
import java.util.List;
import java.util.Optional;

/** The outer code {@code nr-ldpc}. */
public final class NrLdpcProvider implements OuterCodeProvider {
  /** The six columns that base graph 2 fills at the least lifting size. */
  private static final int MIN_INFO_BITS = 12;

  private static final Key<Integer> INFO_BITS =
      Key.integer(
          "info_bits",
          1920,
          MIN_INFO_BITS,
          NrBaseGraph.ONE.maxInfoBits(),
          "Information bits in a frame: one code block, with no CRC added");
  private static final Key<Integer> LENGTH =
      Key.integer(
          "length", 3840, MIN_INFO_BITS, OuterCode.MAX_LENGTH, "Bits sent for a frame, called E");
  private static final Key<String> BASE_GRAPH =
      Key.choice(
          "base_graph",
          "auto",
          List.of("auto", "1", "2"),
          "The base graph; auto chooses by size and rate, as the standard does");
  private static final Key<Integer> CRC_BITS =
      Key.integer(
          "crc_bits",
          0,
          0,
          24,
          "Those of the information bits that are a CRC, which the choice of base graph leaves out");
  private static final Key<Integer> VERSION =
      Key.integer("version", 0, 0, NrBaseGraph.VERSIONS - 1, "The redundancy version");

  @Override
  public String name() {
    return "nr-ldpc";
  }

  @Override
  public String description() {
    return "The LDPC codes of 5G NR (3GPP TS 38.212), with rate matching";
  }

  @Override
  public int decodingCost() {
    return 4;
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        INFO_BITS,
        LENGTH,
        BASE_GRAPH,
        CRC_BITS,
        VERSION,
        DecoderOptions.ITERATIONS,
        DecoderOptions.EARLY_STOP,
        DecoderOptions.DECODER);
  }

  @Override
  public Optional<Key<Integer>> crcKey() {
    return Optional.of(CRC_BITS);
  }

  @Override
  public CircularBufferCode create(Settings settings) {
    int infoBits = settings.get(INFO_BITS);
    int length = settings.get(LENGTH);
    if (length < infoBits) {
      throw new BadInputException(
          "outer.length is %s, which is too few bits to carry the %s of outer.info_bits."
              .formatted(length, infoBits));
    }
    return new NrLdpcCode(
        NrCodeBlock.of(baseGraph(settings, infoBits, length), infoBits),
        new NrInterleaver(length, 1),
        settings.get(VERSION),
        DecoderOptions.of(settings));
  }

  private static NrBaseGraph baseGraph(Settings settings, int infoBits, int length) {
    String choice = settings.get(BASE_GRAPH);
    NrBaseGraph graph =
        switch (choice) {
          case "1" -> NrBaseGraph.ONE;
          case "2" -> NrBaseGraph.TWO;
          default -> NrBaseGraph.choose(infoBits, settings.get(CRC_BITS), length);
        };
    if (infoBits > graph.maxInfoBits()) {
      String why = choice.equals("2") ? "" : ", which 5G takes at rates up to 1/4,";
      throw new BadInputException(
          ("outer.info_bits is %s, but one code block of base graph 2%s holds at most %s;"
                  + " set outer.base_graph to 1.")
              .formatted(infoBits, why, graph.maxInfoBits()));
    }
    return graph;
  }
}
