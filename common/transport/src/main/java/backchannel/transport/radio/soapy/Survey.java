package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.transport.radio.soapy.Device.Choice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code backchannel radios} shows. Every text in it is one printable line.
 *
 * @param drivers the names of the driver modules that are installed
 */
public record Survey(List<String> drivers, List<Radio> radios) {
  /**
   * One device.
   *
   * @param device the string that names it
   * @param error why it could not be asked the rest
   */
  public record Radio(
      String name,
      String device,
      @Nullable String error,
      boolean timestamps,
      List<String> clockSources,
      List<Channel> tx,
      List<Channel> rx) {}

  /** One channel of one side. */
  public record Channel(
      int channel,
      boolean fullDuplex,
      List<Range> frequencyHz,
      List<Range> sampleRate,
      List<Range> gainDb,
      List<Range> bandwidthHz,
      List<String> antennas,
      List<StreamArgument> streamArgs) {}

  static Survey of(Drivers drivers, String device) {
    DeviceArgs given = DeviceArgs.parse(device);
    List<Radio> radios = new ArrayList<>();
    for (Found found : Found.search(drivers, given)) {
      if (!found.seen() && given.pairs().isEmpty()) {
        continue;
      }
      try (Device open = drivers.open(found.addressArgs())) {
        radios.add(radio(found, open));
      } catch (DriverException e) {

        if (!found.seen()) {
          throw new BadInputException(
              "The radio %s %s.".formatted(Names.quote(device), found.whyNot(drivers, e)), e);
        }
        radios.add(
            new Radio(
                found.name(),
                found.address(),
                DeviceText.reason(e),
                false,
                List.of(),
                List.of(),
                List.of()));
      }
    }
    return new Survey(lines(drivers.names()), radios);
  }

  private static Radio radio(Found found, Device device) {
    return new Radio(
        found.name(),
        found.address(),
        null,
        device.hasTime() && !found.habits().pretendsTime(),
        lines(device.choices(Choice.CLOCK_SOURCE, Side.RX, 0)),
        channels(device, Side.TX),
        channels(device, Side.RX));
  }

  private static List<Channel> channels(Device device, Side side) {
    return IntStream.range(0, Math.min(256, device.channels(side)))
        .mapToObj(channel -> channel(device, side, channel))
        .toList();
  }

  private static Channel channel(Device device, Side side, int channel) {
    return new Channel(
        channel,
        device.fullDuplex(side, channel),
        device.ranges(Quantity.FREQUENCY, side, channel),
        device.ranges(Quantity.SAMPLE_RATE, side, channel),
        device.ranges(Quantity.GAIN, side, channel),
        device.ranges(Quantity.BANDWIDTH, side, channel),
        lines(device.choices(Choice.ANTENNA, side, channel)),
        device.streamArguments(side, channel).stream().map(StreamArgument::printable).toList());
  }

  private static List<String> lines(List<String> texts) {
    return texts.stream().map(DeviceText::line).toList();
  }
}
