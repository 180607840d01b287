package example;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import java.util.List;

/** Offers {@code inner.scheme: modulo-sk}. */
public final class ModuloSkProvider implements InnerCodeProvider {
  private static final Key<Double> GUARD =
      Key.number("guard", 6, 2, 20, "Standard deviations before an error wraps around");

  @Override
  public String name() {
    return "modulo-sk";
  }

  @Override
  public String description() {
    return "Schalkwijk-Kailath with the estimate fed back modulo an interval: not linear";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(GUARD);
  }

  @Override
  public InnerCode create(Settings settings, int rounds, ChannelQuality design) {
    return new ModuloSk(rounds, settings.get(GUARD), design);
  }
}
