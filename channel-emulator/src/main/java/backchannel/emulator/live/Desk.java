package backchannel.emulator.live;

import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.SlotSink;
import backchannel.link.control.Message;
import backchannel.link.measure.Measurement;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.wire.Hop;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves a console during one stream: it takes samples and constellations while someone watches,
 * and passes on changes of setting. It belongs to the conducting thread, once the taps are placed.
 */
public final class Desk {
  private static final long LOOK_NANOS = 250_000_000;

  /** Some fifty times what a value costs the receiver, which decodes N²/2 rounds for a picture. */
  private static final double REST_NANOS_A_VALUE = 50;

  private final Console console;
  private final Clock clock;
  private final BiConsumer<Role, Message> ends;
  private final LinkHistory links;
  private final @Nullable Tuner tuner;
  private final Map<Hop, Tap> taps = new EnumMap<>(Hop.class);
  private final long constellationNanos;
  private long lookedNanos;
  private long askedNanos;
  private boolean asked;

  /** {@code ends} sends a message to one of them. */
  public Desk(
      Console console,
      Link link,
      Measurement measurement,
      Clock clock,
      Executor dataLoop,
      BiConsumer<Role, Message> ends) {
    this.console = console;
    this.clock = clock;
    this.ends = ends;
    links = new LinkHistory(link);
    tuner = console.tunes() ? new Tuner(links, measurement.bySetting(), dataLoop, ends) : null;
    double rounds = link.schedule().rounds();
    constellationNanos = (long) (REST_NANOS_A_VALUE * link.layout().values() * rounds * rounds / 2);
    lookedNanos = clock.nanos() - LOOK_NANOS;
    askedNanos = lookedNanos - constellationNanos;
  }

  /** The link of each group, for the emulator on the data loop, if the console may change it. */
  public Optional<LinkHistory> tunedLinks() {
    return tuner == null ? Optional.empty() : Optional.of(links);
  }

  /** A stage that shows the console what passes to {@code out}. */
  public SlotSink tap(Hop hop, SlotSink out) {
    return console == Console.NONE ? out : taps.computeIfAbsent(hop, unused -> new Tap(out));
  }

  /** Does what is due. Call it many times a second while the stream runs. */
  public void tend() {
    if (tuner != null) {
      tuner.serve(console);
    }
    long now = clock.nanos();
    if (now - lookedNanos < LOOK_NANOS || !console.watched()) {
      return;
    }
    lookedNanos = now;
    taps.forEach(
        (hop, tap) -> {
          float[] samples = tap.take();
          if (samples != null) {
            console.samples(hop, samples);
          }
        });
    if (!asked && now - askedNanos >= constellationNanos) {
      asked = true;
      askedNanos = now;
      ends.accept(Role.RECEIVER, new Message.AskConstellation());
    }
  }

  /** Takes a message from an end, and tells whether it was one for the console. */
  public boolean hear(Role end, Message message) {
    if (message instanceof Message.Constellation constellation) {
      if (asked) {
        asked = false;
        console.constellation(constellation);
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
    console.seated(end, null);
  }

  /** The stream is to stop, so nothing may hold the data loop any longer. */
  public void leave() {
    if (tuner != null) {
      tuner.release();
    }
  }
}
