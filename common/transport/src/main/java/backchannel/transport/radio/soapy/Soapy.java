package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.transport.radio.Radios;
import org.jspecify.annotations.Nullable;

/** Radios through SoapySDR. */
public final class Soapy {
  private Soapy() {}

  public static Radios open(Radios.@Nullable Setting send, Radios.@Nullable Setting receive) {
    throw new BadInputException("This build cannot drive radios.");
  }
}
