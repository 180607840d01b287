package backchannel.transport.end;

import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.transport.radio.RadioStream;
import backchannel.transport.radio.Radios;
import backchannel.transport.radio.soapy.Soapy;
import backchannel.transport.wire.Hop;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The radios that an end has open. They stay so from run to run, while their keys stay the same.
 */
final class EndRadios implements AutoCloseable {
  private final Role role;

  private Radios.@Nullable Setting send;
  private Radios.@Nullable Setting receive;
  private @Nullable Radios open;

  EndRadios(Role role) {
    this.role = role;
  }

  /** Those of the experiment, which has radios. */
  Radios of(Experiment keys) {
    Radios.Setting out = setting(keys, role.sends(), Direction.Radios::tx);
    Radios.Setting in = setting(keys, role.receives(), Direction.Radios::rx);
    if (open == null || !Objects.equals(out, send) || !Objects.equals(in, receive)) {
      close();
      open = Soapy.open(out, in);
      send = out;
      receive = in;
    }
    return Objects.requireNonNull(open);
  }

  private static Radios.@Nullable Setting setting(
      Experiment keys, LinkDirection direction, Function<Direction.Radios, Direction.Device> side) {
    Direction.Radios radios = keys.direction(direction).radios();
    return radios == null
        ? null
        : new Radios.Setting(
            direction,
            side.apply(radios),
            radios.carrierHz(),
            keys.stream().sampleRate(),
            keys.stream().halfDuplex());
  }

  Map<Hop, Result.Device> describe(Experiment keys) {
    Radios radios = of(keys);
    Map<Hop, Result.Device> devices = new EnumMap<>(Hop.class);
    describe(Hop.from(role), radios.output(), devices);
    describe(Hop.to(role), radios.input(), devices);
    return devices;
  }

  private static void describe(Hop hop, @Nullable RadioStream side, Map<Hop, Result.Device> into) {
    if (side != null) {
      into.put(hop, new Result.Device(side.hardware(), side.gainDb(), side.bufferSamples()));
    }
  }

  /** Leaves them open, since closing a device under a thread that is stuck in it would crash. */
  void abandon() {
    open = null;
  }

  @Override
  public void close() {
    if (open != null) {
      open.close();
      open = null;
    }
  }
}
