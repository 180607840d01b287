package backchannel.emulator.coordinator.monitor;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Role;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Tap;
import backchannel.phy.slot.Turn;
import backchannel.transport.control.Message;
import backchannel.transport.wire.Hop;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves a monitor during one stream: it takes samples and constellations while someone watches,
 * and passes on changes of setting. It belongs to the coordinator's thread, once the taps are
 * placed.
 */
public final class MonitorFeed {
  private static final long LOOK_NANOS = 250_000_000;

  /**
   * Some fifty times what a value costs the receiver, which decodes N²/2 rounds for a
   * constellation.
   */
  private static final double REST_NANOS_A_VALUE = 50;

  private final Monitor monitor;
  private final Clock clock;
  private final Turns turns;
  private final BiConsumer<Role, Message> ends;

  private final @Nullable Tuner tuner;
  private final Map<Hop, Tap> taps = new EnumMap<>(Hop.class);
  private final long constellationNanos;
  private long lookedNanos;
  private long askedNanos;
  private final boolean radios;
  private boolean asked;

  /** {@code ends} sends a message to one of them. */
  public MonitorFeed(
      Monitor monitor,
      LinkDesign link,
      Measurement measurement,
      Clock clock,
      Executor dataLoop,
      BiConsumer<Role, Message> ends) {
    this.monitor = monitor;
    this.clock = clock;
    turns = link.air().schedule().turns();
    this.ends = ends;
    radios = link.experiment().hasRadios();

    tuner = monitor.tunes() ? new Tuner(link, measurement.bySetting(), dataLoop, ends) : null;
    double rounds = link.air().schedule().rounds();
    constellationNanos =
        (long) (REST_NANOS_A_VALUE * link.air().layout().values() * rounds * rounds / 2);
    lookedNanos = clock.nanos() - LOOK_NANOS;
    askedNanos = lookedNanos - constellationNanos;
  }

  /** Makes a direction's stages of the emulator, with what the monitor needs in and around them. */
  public SlotSink stages(ChannelEmulator emulator, LinkDirection direction, SlotSink out) {
    SlotSink exit = tap(Hop.outOf(direction), out);
    Tuner tuned = tuner;
    SlotSink entry =
        tuned == null
            ? emulator.stages(direction, exit)
            : emulator.stages(direction, next -> tuned.model(emulator, direction, next), exit);
    return direction == LinkDirection.FORWARD ? tap(Hop.FORWARD_IN, entry) : entry;
  }

  private SlotSink tap(Hop hop, SlotSink out) {
    Turn turn = turns.of(hop.direction());
    return monitor == Monitor.NONE ? out : taps.computeIfAbsent(hop, unused -> new Tap(turn, out));
  }

  /** Does what is due. Call it many times a second while the stream runs. */
  public void poll() {
    if (tuner != null) {
      tuner.serve(monitor);
    }
    long now = clock.nanos();
    if (now - lookedNanos < LOOK_NANOS || !monitor.watched()) {
      return;
    }
    lookedNanos = now;
    taps.forEach(
        (hop, tap) -> {
          float[] samples = tap.take();
          if (samples != null) {
            monitor.samples(hop, samples);
          }
        });
    if (radios) {
      ends.accept(Role.TRANSMITTER, new Message.AskSamples());
      ends.accept(Role.RECEIVER, new Message.AskSamples());
    }
    if (!asked && now - askedNanos >= constellationNanos) {
      asked = true;
      askedNanos = now;
      ends.accept(Role.RECEIVER, new Message.AskConstellation());
    }
  }

  /** Takes a message from an end, and tells whether it was one for the monitor. */
  public boolean hear(Role end, Message message) {
    if (message instanceof Message.Constellation constellation) {
      if (asked) {
        asked = false;
        monitor.constellation(constellation);
      }
      return true;
    }
    if (message instanceof Message.Samples samples) {
      // The page draws no spectrum of what the receiver sends.
      if (samples.hop() != Hop.FEEDBACK_IN) {
        monitor.samples(samples.hop(), samples.decoded());
      }
      return true;
    }
    if (message instanceof Message.Tuned tuned && tuner != null) {
      tuner.hear(end, tuned);
      return true;
    }
    return false;
  }

  /** Learns that an end has gone. */
  public void left(Role end) {
    monitor.endChanged(end, null);
  }

  /** The stream is to stop, so nothing may hold the data loop any longer. */
  public void close() {
    if (tuner != null) {
      tuner.release();
    }
  }
}
