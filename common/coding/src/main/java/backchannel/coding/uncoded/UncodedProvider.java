package backchannel.coding.uncoded;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.util.List;

/** Sends the information bits as they are. */
public final class UncodedProvider implements OuterCodeProvider {
  private static final Key<Integer> INFO_BITS =
      Key.integer("info_bits", 1024, 1, OuterCode.MAX_LENGTH, "Bits in a frame");

  @Override
  public String name() {
    return "uncoded";
  }

  @Override
  public String description() {
    return "No code: each bit is decided alone";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(INFO_BITS);
  }

  @Override
  public OuterCode create(Settings settings) {
    return new Uncoded(settings.get(INFO_BITS));
  }

  private record Uncoded(int infoBits) implements OuterCode {
    @Override
    public int length() {
      return infoBits;
    }

    @Override
    public Encoder newEncoder() {
      return (info, codeword) -> System.arraycopy(info, 0, codeword, 0, infoBits);
    }

    @Override
    public Decoder newDecoder() {
      return (softBits, info) -> {
        for (int i = 0; i < infoBits; i++) {
          info[i] = (byte) (softBits[i] < 0 ? 1 : 0);
        }
      };
    }
  }
}
