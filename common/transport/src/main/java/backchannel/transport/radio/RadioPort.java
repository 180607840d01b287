package backchannel.transport.radio;

import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Port;
import backchannel.phy.slot.SlotClock;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.priority.RealTimePriority;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.SamplePort;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An end's port for one stream, where it sends or receives by radio. A direction that is emulated
 * goes over the wire as ever, and so do any copies for a recording.
 */
public final class RadioPort implements Port {
  private final Experiment keys;
  private final StreamFormat format;
  private final LinkDirection out;
  private final LinkDirection in;
  private final SamplePort wire;
  private final Clock clock;
  private final Radios radios;
  private final @Nullable Copies copies;
  private final @Nullable Sender sender;
  private final List<Feeder> feeders = new ArrayList<>();
  private final @Nullable Capture capture;
  private boolean reading = true;
  private volatile boolean stopped;

  /** It leaves the radios alone until {@link #activate}. */
  public RadioPort(
      Radios radios,
      Role role,
      Experiment keys,
      StreamFormat format,
      SamplePort wire,
      boolean copied,
      Clock clock) {
    this.radios = radios;
    this.keys = keys;
    this.format = format;
    this.wire = wire;
    this.clock = clock;
    out = role.sends();
    in = role.receives();
    copies = copied ? new Copies(wire, clock) : null;
    RadioOutput output = radios.output();
    RadioInput input = radios.input();
    double rate = keys.stream().sampleRate();
    Duplexer duplexer =
        keys.stream().halfDuplex()
            ? new TurnSwitch(format.airTime(), out, in, format.slotSamples())
            : Duplexer.TWO_CARRIERS;
    capture =
        input == null
            ? null
            : new Capture(input, rate, format.slotSamples(), format.leadIn(), duplexer, clock);
    sender =
        output == null
            ? null
            : new Sender(
                new Playout(output, plan(), duplexer, clock),
                format.airTime().turn(out, out),
                wire.headersOut(),
                rate,
                copies == null ? SlotSink.NOWHERE : copies.to(wire.output()));
  }

  private Playout.Plan plan() {
    double rate = keys.stream().sampleRate();
    RadioInput input = radios.input();
    int burst =
        input != null
            ? input.bufferSamples()
            : (int) (keys.direction(in).jitterNanos() / 1e9 * rate);
    return new Playout.Plan(
        keys.direction(out),
        rate,
        format.slotSamples(),
        timing(),
        out == LinkDirection.FORWARD ? 0 : burst,
        advanceSamples());
  }

  private Playout.Timing timing() {
    if (out == LinkDirection.FEEDBACK && keys.stream().halfDuplex()) {
      return Playout.Timing.TIMESTAMPS;
    }
    return leads() ? Playout.Timing.OWN : Playout.Timing.ARRIVALS;
  }

  private long advanceSamples() {
    return (long) format.airTime().advance() * format.slotSamples();
  }

  private boolean leads() {
    return out == LinkDirection.FORWARD && keys.stream().clock() == Experiment.ClockKind.RADIO;
  }

  /**
   * Starts the radios: one is silent, and the other listens to that.
   *
   * @param wake is called, on another thread, when the data loop has work
   */
  public void activate(Runnable wake, Consumer<Throwable> onFailure) {
    // The receiver first, since some radios keep time only while it runs.
    Capture samples = capture;
    if (samples != null) {
      samples.activate();
      LongSupplier read =
          () -> {
            if (samples.step()) {
              wake.run();
            }
            return stopped ? -1 : 0;
          };
      feeders.add(new Feeder("radio-rx", Objects.requireNonNull(radios.input()), read, onFailure));
    }
    if (sender != null) {
      Playout playout = sender.playout;
      feeders.add(
          new Feeder(
              "radio-tx", Objects.requireNonNull(radios.output()), playout::step, onFailure));
    }
  }

  public List<RealTimePriority.Task> threads() {
    return feeders.stream().map(Feeder::task).toList();
  }

  /** Whether the stream can start. */
  public boolean ready() {
    return (capture == null || capture.ready()) && (sender == null || sender.playout.ready());
  }

  /** Gives what arrives to {@code input}, in turns with the end's own work. For the data loop. */
  public DutyCycle drive(SlotSink input, DutyCycle work) {
    Capture samples = capture;
    if (samples == null) {
      wire.listen(Hop.outOf(in), clock, input);
      return work;
    }
    SlotSink copy = copies == null ? SlotSink.NOWHERE : copies.to(wire.output(Hop.outOf(in)));
    SlotSink watched =
        new SlotSink() {
          @Override
          public void slot(long index, float[] block) {
            copy.slot(index, block);
            input.slot(index, block);
          }

          @Override
          public void arriving(float[] block, int count) {
            input.arriving(block, count);
          }

          @Override
          public void lost(long index) {
            copy.lost(index);
            input.lost(index);
          }
        };
    return () -> {
      boolean more = reading && samples.deliver(watched);
      long nanos = work.work();
      return more ? 0 : nanos;
    };
  }

  /** The stream starts now. */
  public void start() {
    if (capture != null) {
      capture.start();
    }
  }

  @Override
  public SlotSink output() {
    return sender == null ? wire.output() : sender;
  }

  @Override
  public void flush() {
    wire.flush();
  }

  @Override
  public @Nullable SlotClock clock() {
    return leads() && sender != null ? sender.playout : null;
  }

  @Override
  public void paced(boolean steady) {
    if (sender != null) {
      sender.playout.paced(steady);
    }
  }

  @Override
  public void heard(long slot, double sample) {
    if (sender != null
        && capture != null
        && timing() == Playout.Timing.TIMESTAMPS
        && format.airTime().feedback().slots() > 0) {
      sender.playout.place(
          (double) (slot * format.slotSamples() - advanceSamples()), capture.timeOf(sample));
    }
  }

  @Override
  public boolean writable() {
    return sender != null || wire.writable();
  }

  @Override
  public void reading(boolean on) {
    reading = on;
    if (capture == null) {
      wire.reading(on);
    }
  }

  @Override
  public HeaderLog headersOut() {
    return wire.headersOut();
  }

  @Override
  public HeaderLog headersIn() {
    return wire.headersIn();
  }

  /**
   * The stretch of samples that was last asked for on each hop that has a radio, if it is whole.
   */
  public void samples(BiConsumer<Hop, float[]> taker) {
    if (capture != null) {
      Optional.ofNullable(capture.tap.take())
          .ifPresent(samples -> taker.accept(Hop.outOf(in), samples));
    }
    if (sender != null) {
      Optional.ofNullable(sender.tap.take())
          .ifPresent(samples -> taker.accept(Hop.into(out), samples));
    }
  }

  /** How the radios have fared so far. Any thread may ask. */
  public RadioReport report() {
    return new RadioReport(
        sender == null ? null : sender.playout.report(sender.meter.reading()),
        capture == null ? null : capture.report(),
        copies != null && copies.abandoned());
  }

  /** Falls silent, once nothing of this stream is left in the radio for the next to find. */
  public void stop() {
    stopped = true;
    if (sender != null) {
      sender.playout.flush();
    }
  }

  public boolean silent() {
    return feeders.stream().allMatch(Feeder::deactivated);
  }

  /** Falls silent at once. */
  public void abort() {
    stopped = true;
    if (sender != null) {
      sender.playout.abort();
    }
  }

  /** Ends its threads, and tells whether the drivers have let go of them. */
  public boolean close() {
    abort();
    return feeders.stream().map(Feeder::close).reduce(true, Boolean::logicalAnd);
  }
}
