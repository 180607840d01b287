package backchannel.lab.sweep;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.catalog.PluginFile;
import backchannel.experiment.keys.Draft;
import java.util.List;

/** A plug-in with no redundancy, whose decoder throws if its key {@code fails} is set. */
public final class FragileCode implements OuterCodeProvider {
  private static final Key<Boolean> FAILS = Key.flag("fails", false, "Whether it throws");
  private static final int BITS = 128;

  public final Catalog catalog = Catalog.builtIn().with(this, new PluginFile("fragile.jar", "1"));

  /** Once this is set, it never throws. */
  public volatile boolean mended;

  /** Two curves of two points, the first of which fail. */
  public Sweep sweep() {
    return Sweep.of(
        Draft.empty().set("outer.code=fragile").set("inner.rounds=1").set("stop.frames=300"),
        catalog,
        List.of(Axis.parse("outer.fails=true,false"), Axis.parse("forward.ebn0_db=3,4")),
        List.of());
  }

  @Override
  public String name() {
    return "fragile";
  }

  @Override
  public String description() {
    return "Fails when asked to";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(FAILS);
  }

  @Override
  public OuterCode create(Settings settings) {
    return new OuterCode() {
      @Override
      public int infoBits() {
        return BITS;
      }

      @Override
      public int length() {
        return BITS;
      }

      @Override
      public Encoder newEncoder() {
        return (info, codeword) -> System.arraycopy(info, 0, codeword, 0, BITS);
      }

      @Override
      public Decoder newDecoder() {
        return (softBits, info) -> {
          if (settings.get(FAILS) && !mended) {
            throw new IllegalStateException("out of order");
          }
          for (int i = 0; i < BITS; i++) {
            info[i] = (byte) (softBits[i] < 0 ? 1 : 0);
          }
        };
      }
    };
  }
}
