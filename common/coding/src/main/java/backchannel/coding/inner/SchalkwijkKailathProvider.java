package backchannel.coding.inner;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.theory.SchalkwijkKailath;

/** The scheme {@code schalkwijk-kailath}. */
public final class SchalkwijkKailathProvider implements InnerCodeProvider {
  @Override
  public String name() {
    return "schalkwijk-kailath";
  }

  @Override
  public String description() {
    return "The classic scheme for noiseless feedback; feedback noise takes it over the power limit";
  }

  @Override
  public InnerCode create(Settings settings, int rounds, ChannelQuality design) {
    SchalkwijkKailath code = new SchalkwijkKailath(rounds, design.rho());
    return LinearCode.geometric(code.scheme(), code.decay());
  }
}
