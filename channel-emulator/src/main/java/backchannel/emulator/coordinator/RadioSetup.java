package backchannel.emulator.coordinator;

import backchannel.coding.text.Numbers;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.waveform.Pulse;
import backchannel.transport.control.Message;
import backchannel.transport.wire.Hop;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Has the ends open their radios, and says what these are about to send. */
final class RadioSetup {
  /** A device with no timestamps is taken to queue so many buffers, until the loop is measured. */
  private static final int QUEUED_BUFFERS = 5;

  private RadioSetup() {}

  /** The radio at each hop that has one. */
  static Map<Hop, Result.Device> open(ChannelStream.Context context, LinkDesign link) {
    Map<Hop, Result.Device> devices = new EnumMap<>(Hop.class);
    if (!link.experiment().hasRadios()) {
      return devices;
    }
    context.notes().accept("Opening the radios.");
    context.ends().send(new Message.OpenRadios(Experiments.toJson(link.experiment())));
    for (int answers = 0; answers < 2; ) {
      ControlEvent event = context.inbox().take();
      if (event instanceof ControlEvent.Said said
          && said.message() instanceof Message.RadiosOpen open) {
        devices.putAll(open.devices());
        answers++;
      } else if (event instanceof ControlEvent.Journal journal) {
        context.server().backlog().taken(journal);
      } else if (event instanceof ControlEvent.Refused refused) {
        context.notes().accept(refused.sentence());
      } else if (event instanceof ControlEvent.Left left) {
        throw new RunFailedException(left.sentence());
      }
    }
    for (Peer end : context.ends().both()) {
      Result.Device device = devices.get(Hop.from(end.role()));
      if (device != null) {
        String sentence = announcement(link, end.role(), device);
        context.notes().accept(sentence);
        end.send(new Message.Note(sentence));
      }
    }
    return devices;
  }

  private static String announcement(LinkDesign link, Role end, Result.Device device) {
    Direction keys = link.experiment().direction(end.sends());
    double symbolRate =
        link.experiment().stream().sampleRate() / link.air().waveform().samplesPerSymbol();
    return "The %s is about to send with %s: at %s MHz, %s kHz wide, with a gain of %s dB and a level of %s dBFS."
        .formatted(
            end.label(),
            Failures.printable(device.hardware()),
            Numbers.show(Objects.requireNonNull(keys.radios()).carrierHz() / 1e6),
            Numbers.show(Math.ceil((1 + Pulse.ROLL_OFF) * symbolRate / 1e3)),
            Numbers.show(device.gainDb()),
            Numbers.show(keys.levelDb()));
  }

  /** The loop that their buffers suggest, less the delays and the slots. */
  static long likelyLoopNanos(Experiment keys, Map<Hop, Result.Device> devices) {
    if (keys.stream().halfDuplex()) {
      return turnaroundsNanos(keys, devices);
    }
    double nanos = 0;
    for (Map.Entry<Hop, Result.Device> entry : devices.entrySet()) {
      LinkDirection direction = entry.getKey().direction();
      double bufferNanos = 1e9 * entry.getValue().bufferSamples() / keys.stream().sampleRate();
      nanos +=
          entry.getKey() == Hop.into(direction)
              ? QUEUED_BUFFERS * bufferNanos
                  + Objects.requireNonNull(keys.direction(direction).radios()).leadNanos()
              : bufferNanos;
    }
    return (long) nanos;
  }

  /**
   * Radios that take turns have timestamps, and queue no more than they must. Each end has its
   * lead, and as long as the slower one takes to fill a buffer each way.
   */
  private static long turnaroundsNanos(Experiment keys, Map<Hop, Result.Device> devices) {
    long leadNanos = 0;
    int buffers = 0;
    for (Role end : List.of(Role.TRANSMITTER, Role.RECEIVER)) {
      leadNanos += Objects.requireNonNull(keys.direction(end.sends()).radios()).leadNanos();
      buffers =
          Math.max(
              buffers, bufferSamples(devices, Hop.from(end)) + bufferSamples(devices, Hop.to(end)));
    }
    return leadNanos + (long) (2e9 * buffers / keys.stream().sampleRate());
  }

  private static int bufferSamples(Map<Hop, Result.Device> devices, Hop hop) {
    return Objects.requireNonNull(devices.get(hop)).bufferSamples();
  }
}
