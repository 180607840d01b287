package backchannel.coding.catalog;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.batch.BatchDecoder;
import backchannel.coding.batch.BatchEncoder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds a plug-in's outer codes to the contract of {@link OuterCode}. */
final class GuardedOuterProvider extends GuardedProvider implements OuterCodeProvider {
  private final OuterCodeProvider plugin;

  GuardedOuterProvider(OuterCodeProvider plugin, PluginFile jar) {
    super(plugin, jar, "outer code", Set.of("code"));
    this.plugin = plugin;
  }

  @Override
  public int decodingCost() {
    return Math.max(1, guard.call("decodingCost", plugin::decodingCost));
  }

  @Override
  public Optional<Key<Integer>> crcKey() {
    return guard.call("crcKey", plugin::crcKey);
  }

  @Override
  public OuterCode create(Settings settings) {
    return guarded(guard, guard.call("create", () -> plugin.create(settings)));
  }

  private static Code guarded(Guard guard, OuterCode code) {
    int infoBits = guard.call("infoBits", code::infoBits);
    int length = guard.call("length", code::length);
    if (infoBits < 1 || infoBits > length || length > OuterCode.MAX_LENGTH) {
      throw guard.fault(
          "has infoBits "
              + infoBits
              + " and length "
              + length
              + ", but needs 1 <= infoBits <= length <= "
              + OuterCode.MAX_LENGTH);
    }
    return new Code(guard, code, infoBits, length);
  }

  private record Code(Guard guard, OuterCode code, int infoBits, int length) implements OuterCode {
    @Override
    public Encoder newEncoder() {
      Encoder encoder = guard.call("newEncoder", code::newEncoder);
      if (encoder instanceof BatchEncoder batch) {
        return (BatchEncoder)
            (infos, codewords) -> guard.run("encode", () -> batch.encodeAll(infos, codewords));
      }
      return (info, codeword) -> {
        int before = Arrays.hashCode(info);
        Guard.mark(codeword);
        try {
          encoder.encode(info, codeword);
        } catch (Throwable e) {
          throw guard.threw("encode", e);
        }
        guard.check("encode", codeword);
        guard.checkUnchanged("encode", before, Arrays.hashCode(info));
      };
    }

    @Override
    public Decoder newDecoder() {
      Decoder decoder = guard.call("newDecoder", code::newDecoder);
      if (decoder instanceof BatchDecoder batch) {
        return (BatchDecoder)
            (softBits, infos, iterations) ->
                guard.run("decode", () -> batch.decodeAll(softBits, infos, iterations));
      }
      return new GuardedDecoder(guard, decoder);
    }

    @Override
    public List<String> warnings() {
      return guard.call("warnings", () -> List.copyOf(code.warnings()));
    }

    @Override
    public OuterCode orderedFor(int bitsPerSymbol) {
      Code ordered = guarded(guard, guard.call("orderedFor", () -> code.orderedFor(bitsPerSymbol)));
      if (ordered.infoBits != infoBits || ordered.length != length) {
        throw guard.fault("changed infoBits or length in orderedFor");
      }
      return ordered;
    }

    @Override
    public Map<String, Object> details() {
      Map<String, Object> details =
          guard.call("details", () -> new LinkedHashMap<>(code.details()));
      details.forEach(
          (name, value) -> {
            if (name == null || !isPlain(value, 2)) {
              throw guard.fault("gave '" + name + "' in details, which is no number, text or list");
            }
          });
      return details;
    }

    private static boolean isPlain(@Nullable Object value, int depth) {
      if (value instanceof List<?> list) {
        return depth > 0 && list.stream().allMatch(item -> isPlain(item, depth - 1));
      }
      return value instanceof Number number
          ? Double.isFinite(number.doubleValue())
          : (value instanceof String || value instanceof Boolean);
    }
  }

  private record GuardedDecoder(Guard guard, OuterCode.Decoder decoder)
      implements OuterCode.Decoder {
    @Override
    public void decode(float[] softBits, byte[] info) {
      int before = Guard.hash(softBits);
      Guard.mark(info);
      try {
        decoder.decode(softBits, info);
      } catch (Throwable e) {
        throw guard.threw("decode", e);
      }
      guard.check("decode", info);
      guard.checkUnchanged("decode", before, Guard.hash(softBits));
    }

    @Override
    public int lastIterations() {
      try {
        return decoder.lastIterations();
      } catch (Throwable e) {
        throw guard.threw("lastIterations", e);
      }
    }

    @Override
    public OuterCode.Checks lastChecks() {
      return guard.call("lastChecks", decoder::lastChecks);
    }
  }
}
