package backchannel.transport.radio.soapy;

import backchannel.experiment.Direction;
import backchannel.experiment.LinkDirection;
import backchannel.transport.radio.Radios;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A machine with the fake devices that a test plugs in. */
final class FakeDrivers implements Drivers {
  final Set<FakeDevice> busy = new HashSet<>();
  final DevicePool pool = new DevicePool(this);
  private final Map<DeviceArgs, FakeDevice> devices = new LinkedHashMap<>();

  FakeDevice plug(String listed) {
    return plug(DeviceArgs.parse(listed));
  }

  FakeDevice plug(DeviceArgs listed) {
    FakeDevice device = new FakeDevice();
    devices.put(listed, device);
    return device;
  }

  static Radios.Setting forward(String device) {
    return forward(new Direction.Device(device, 30, null, 0, null, null, null));
  }

  static Radios.Setting forward(Direction.Device device) {
    return new Radios.Setting(LinkDirection.FORWARD, device, 915e6, 1e6, false);
  }

  static Radios.Setting inTurns(Radios.Setting setting) {
    return new Radios.Setting(setting.direction(), setting.device(), 915e6, 1e6, true);
  }

  static Radios.Setting feedback(String device) {
    return new Radios.Setting(
        LinkDirection.FEEDBACK,
        new Direction.Device(device, 20, null, 0, null, null, null),
        868e6,
        1e6,
        false);
  }

  @Override
  public List<String> names() {
    return devices.keySet().stream().map(listed -> listed.get("driver")).distinct().toList();
  }

  @Override
  public List<DeviceArgs> find(DeviceArgs args) {
    return devices.keySet().stream()
        .filter(listed -> args.with(listed).equals(listed.with(args)))
        .toList();
  }

  @Override
  public Device open(DeviceArgs args) {
    FakeDevice device =
        find(args).stream()
            .findFirst()
            .map(devices::get)
            .orElseThrow(() -> new DriverException("no match"));
    if (busy.contains(device)) {
      throw new DriverException("claim failed");
    }
    device.opened++;
    return device;
  }
}
