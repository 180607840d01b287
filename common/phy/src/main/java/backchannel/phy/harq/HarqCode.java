package backchannel.phy.harq;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.coding.batch.BatchDecoder;
import backchannel.coding.batch.BatchEncoder;
import backchannel.coding.crc.Crc;
import backchannel.coding.harq.CircularBufferCode;
import backchannel.experiment.Harq;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An outer code under HARQ. With one transmission it is the outer code itself, with no CRC. */
public final class HarqCode {
  private static final int NOT_PASSED = Integer.MAX_VALUE;

  private final OuterCode outer;
  private final Harq keys;
  private final @Nullable Crc crc;

  /** The code, if each transmission sends other bits of it; and where each of them starts. */
  private final @Nullable CircularBufferCode incremental;

  private final int[] starts;

  /**
   * Joins them.
   *
   * @throws BadInputException if the code cannot serve
   */
  public HarqCode(OuterCode outer, Harq keys) {
    this.outer = outer;
    this.keys = keys;
    crc = !keys.on() ? null : keys.crcBits() == Crc.CRC16.length() ? Crc.CRC16 : Crc.CRC24A;
    if (payloadBits() < 1) {
      throw new BadInputException(
          "The outer code has "
              + outer.infoBits()
              + " information bits, and HARQ's CRC would take "
              + keys.crcBits()
              + "; choose a longer code.");
    }
    starts = new int[keys.transmissions()];
    if (keys.combining() != Harq.Combining.INCREMENTAL) {
      incremental = null;
    } else if (outer instanceof CircularBufferCode code) {
      incremental = code;
      List<Integer> versions = keys.versions();
      for (int i = 0; i < starts.length; i++) {
        starts[i] =
            !versions.isEmpty()
                ? code.start(versions.get(i % versions.size()))
                : i == 0 ? code.firstStart() : code.end(starts[i - 1]);
      }
    } else {
      throw new BadInputException(
          "harq.combining=incremental needs outer.code=nr-ldpc; other codes take chase or none.");
    }
  }

  public OuterCode outer() {
    return outer;
  }

  /** Whether frames have a CRC, and wait for an ACK. */
  public boolean acknowledged() {
    return crc != null;
  }

  /** The information bits that the CRC leaves. */
  public int payloadBits() {
    return outer.infoBits() - (crc == null ? 0 : crc.length());
  }

  /** Makes any transmission of a group's frames. It belongs to one thread. */
  public final class Encoder {
    private final OuterCode.Encoder encoder = outer.newEncoder();
    private final BatchEncoder batch = BatchEncoder.of(encoder);
    private final byte[] info = new byte[outer.infoBits()];

    private Encoder() {}

    public void encode(byte[][] payloads, int transmission, byte[][] codewords) {
      if (crc == null) {
        batch.encodeAll(payloads, codewords);
        return;
      }
      for (int place = 0; place < payloads.length; place++) {
        System.arraycopy(payloads[place], 0, info, 0, payloadBits());
        crc.append(info, payloadBits());
        if (incremental == null) {
          encoder.encode(info, codewords[place]);
        } else {
          ((CircularBufferCode.Encoder) encoder)
              .encode(info, starts[transmission], codewords[place]);
        }
      }
    }
  }

  public Encoder newEncoder() {
    return new Encoder();
  }

  /** Decodes each transmission with those before it. It belongs to one thread. */
  public final class Decoder {
    private final OuterCode.Decoder decoder = outer.newDecoder();
    private final BatchDecoder batch = BatchDecoder.of(decoder);
    private final byte[] info = new byte[outer.infoBits()];

    private Decoder() {}

    /**
     * Fills a group's payloads with the best guesses, and tells whether they all pass the CRC, if
     * any. A frame that passed in an earlier transmission is not decoded again.
     */
    public boolean decode(
        Combiner[] combiners,
        int transmission,
        float[][] softBits,
        byte[][] payloads,
        int[] iterations) {
      if (crc == null) {
        batch.decodeAll(softBits, payloads, iterations);
        return true;
      }
      boolean allPassed = true;
      for (int place = 0; place < payloads.length; place++) {
        Combiner combiner = combiners[place];
        if (combiner.passedBefore(transmission)) {
          iterations[place] = Math.min(0, decoder.lastIterations());
          continue;
        }
        combiner.decode(decoder, transmission, softBits[place], info);
        iterations[place] = decoder.lastIterations();
        System.arraycopy(info, 0, payloads[place], 0, payloadBits());
        combiner.passedIn = crc.matches(info, payloadBits()) ? transmission : NOT_PASSED;
        allPassed &= !combiner.failed();
      }
      return allPassed;
    }
  }

  public Decoder newDecoder() {
    return new Decoder();
  }

  /** What has been heard of one frame in its transmissions so far. It is used again for others. */
  public final class Combiner {
    private final float[] sum =
        new float[crc != null && keys.combining() == Harq.Combining.CHASE ? outer.length() : 0];
    private final CircularBufferCode.@Nullable SoftBuffer buffer =
        incremental == null ? null : incremental.newSoftBuffer();

    /** The transmission after which it passed its CRC. */
    private int passedIn;

    private Combiner() {}

    public boolean passedBefore(int transmission) {
      return passedIn < transmission;
    }

    /** Whether it failed its CRC when it was last decoded. */
    public boolean failed() {
      return passedIn == NOT_PASSED;
    }

    private void decode(
        OuterCode.Decoder decoder, int transmission, float[] softBits, byte[] info) {
      if (buffer != null) {
        if (transmission == 0) {
          buffer.clear();
        }
        buffer.add(softBits, starts[transmission]);
        ((CircularBufferCode.Decoder) decoder).decode(buffer, info);
        return;
      }
      if (transmission == 0) {
        Arrays.fill(sum, 0);
      }
      for (int i = 0; i < sum.length; i++) {
        sum[i] += softBits[i];
      }
      decoder.decode(sum.length > 0 ? sum : softBits, info);
    }
  }

  public Combiner newCombiner() {
    return new Combiner();
  }
}
