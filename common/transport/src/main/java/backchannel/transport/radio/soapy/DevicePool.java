package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.transport.radio.RadioInput;
import backchannel.transport.radio.RadioOutput;
import backchannel.transport.radio.Radios;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The devices that this process has open. Each is opened once, whichever ends use it. */
final class DevicePool {
  private final Drivers drivers;
  private final List<Tuner> inUse = new ArrayList<>();

  DevicePool(Drivers drivers) {
    this.drivers = drivers;
  }

  synchronized Radios open(Radios.@Nullable Setting send, Radios.@Nullable Setting receive) {
    // Both are looked for first, since a search may miss a device that is open.
    Found sender = send == null ? null : find(Side.TX, send, null);
    Found receiver = receive == null ? null : find(Side.RX, receive, sender);
    if (receive != null
        && receive.inTurns()
        && send != null
        && sender != null
        && receiver != null
        && !receiver.sameDevice(sender)) {
      throw refusal(
          Side.RX,
          receive,
          "but with stream.duplex=time it must be the radio of %s.tx.device, since an end needs one clock for what it hears and what it sends"
              .formatted(send.direction().key()));
    }
    Opened opened = new Opened();
    boolean done = false;
    try {
      Tuner tx = send == null || sender == null ? null : opened.claim(Side.TX, send, sender);
      Tuner rx =
          receive == null || receiver == null ? null : opened.claim(Side.RX, receive, receiver);
      for (Tuner tuner : opened.tuners) {
        tuner.tune();
        inUse.stream().filter(tuner::sharesDevice).forEach(other -> other.checkStillTuned(tuner));
      }
      opened.input = rx == null ? null : new SoapyInput(rx);
      opened.output = tx == null ? null : new SoapyOutput(tx);
      // The transmitter stays at its least gain until all else is known to be right.
      if (rx != null) {
        rx.setGain();
      }
      if (tx != null) {
        tx.setGain();
      }
      done = true;
      return opened;
    } catch (DriverException e) {
      throw new BadInputException(
          "The radio %s failed while it was being set: %s."
              .formatted(
                  opened.tuners.stream()
                      .map(Tuner::name)
                      .distinct()
                      .collect(Collectors.joining(" or ")),
                  DeviceText.reason(e)),
          e);
    } finally {
      if (!done) {
        opened.close();
      }
    }
  }

  synchronized Survey survey(String device) {
    return Survey.of(drivers, device);
  }

  private Found find(Side side, Radios.Setting setting, @Nullable Found sender) {
    DeviceArgs given = DeviceArgs.parse(setting.device().device());
    List<Found> known = new ArrayList<>(inUse.stream().map(Tuner::found).toList());
    if (sender != null) {
      known.add(sender);
    }
    for (Found other : known) {
      if (other.given().equals(given)) {
        return other;
      }
    }
    List<Found> matches = Found.search(drivers, given);
    Found found = matches.get(0);
    for (Found other : known) {
      if (found.localPluto() && other.localPluto()) {
        throw refusal(
            side,
            setting,
            "but this process already uses the Pluto %s, and its driver serves only one; give each Pluto an end in a process of its own, or write the same string if they are one"
                .formatted(other.address()));
      }
      if (found.sameDevice(other) && !found.args().equals(other.args())) {
        throw refusal(
            side,
            setting,
            "which is the radio %s again, with other arguments; it is opened once, so write the same string"
                .formatted(other.address()));
      }
    }
    if (found.otherPluto()) {
      throw refusal(
          side,
          setting,
          "but its driver would open the Pluto at %s instead; write uri=, and no hostname="
              .formatted(DeviceText.line(found.listed().get("uri"))));
    }
    if (matches.size() > 1) {
      throw refusal(
          side,
          setting,
          "which matches %d radios; write %s"
              .formatted(
                  matches.size(),
                  Names.either(
                      matches.stream().map(match -> "`" + match.address() + "`").toList())));
    }
    return found;
  }

  private static BadInputException refusal(Side side, Radios.Setting setting, String why) {
    return new BadInputException(
        "%s.%s.device is %s, %s."
            .formatted(
                setting.direction().key(),
                side.key(),
                Names.quote(setting.device().device()),
                why));
  }

  private final class Opened implements Radios {
    private final List<Tuner> tuners = new ArrayList<>();
    private @Nullable SoapyOutput output;
    private @Nullable SoapyInput input;

    Tuner claim(Side side, Radios.Setting setting, Found found) {
      List<Tuner> others = inUse.stream().filter(other -> other.found().sameDevice(found)).toList();
      Device device;
      try {
        device = others.isEmpty() ? drivers.open(found.given()) : others.get(0).device();
      } catch (DriverException e) {
        throw refusal(side, setting, "but that radio " + found.whyNot(drivers, e));
      }
      Tuner tuner = new Tuner(device, found, side, setting);
      tuners.add(tuner);
      inUse.add(tuner);
      tuner.join(others);
      return tuner;
    }

    @Override
    public @Nullable RadioOutput output() {
      return output;
    }

    @Override
    public @Nullable RadioInput input() {
      return input;
    }

    @Override
    public void close() {
      if (output != null) {
        output.close();
      }
      if (input != null) {
        input.close();
      }
      synchronized (DevicePool.this) {
        for (Tuner tuner : tuners) {
          tuner.release();
          inUse.remove(tuner);
          if (inUse.stream().noneMatch(tuner::sharesDevice)) {
            DriverException.ignore(tuner.device()::close);
          }
        }
        tuners.clear();
      }
    }
  }
}
