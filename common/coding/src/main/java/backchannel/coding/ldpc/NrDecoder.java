package backchannel.coding.ldpc;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.harq.CircularBufferCode;
import backchannel.coding.harq.CircularBufferCode.SoftBuffer;
import java.util.ArrayList;
import java.util.List;

/** Decodes 5G's codes, with a decoder for each set of rows that has been sent. */
final class NrDecoder implements CircularBufferCode.Decoder {
  /** A decoder of some rows alone, and the places in the buffer that it reads. */
  private record Part(long rows, Positions places, OuterCode.Decoder decoder) {}

  private final NrCodeBlock block;
  private final DecoderOptions options;
  private final int firstStart;
  private final NrSoftBuffer single;
  private final float[] gathered;
  private final List<Part> parts = new ArrayList<>();
  private Part last;

  NrDecoder(NrCodeBlock block, NrInterleaver interleaver, int firstStart, DecoderOptions options) {
    this.block = block;
    this.options = options;
    this.firstStart = firstStart;
    single = new NrSoftBuffer(block, interleaver);
    gathered = new float[block.bufferBits()];
    last = partFor(block.rowsSent(firstStart, interleaver.length()));
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    single.clear();
    single.add(softBits, firstStart);
    decode(single, info);
  }

  @Override
  public void decode(SoftBuffer buffer, byte[] info) {
    NrSoftBuffer frame = (NrSoftBuffer) buffer;
    last = partFor(frame.rows());
    float[] softBits = frame.sums();
    boolean skipsRows = (frame.rows() & (frame.rows() + 1)) != 0;
    if (skipsRows) {
      last.places().gather(softBits, gathered);
      softBits = gathered;
    }
    last.decoder().decode(softBits, info);
  }

  private Part partFor(long rows) {
    // An iterator would allocate.
    for (int i = 0; i < parts.size(); i++) {
      if (parts.get(i).rows() == rows) {
        return parts.get(i);
      }
    }
    var part = new Part(rows, block.places(rows), options.newDecoder(block.graph(rows)));
    parts.add(part);
    return part;
  }

  @Override
  public int lastIterations() {
    return last.decoder().lastIterations();
  }

  @Override
  public Checks lastChecks() {
    return last.decoder().lastChecks();
  }
}
