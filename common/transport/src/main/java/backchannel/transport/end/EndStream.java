package backchannel.transport.end;

import backchannel.experiment.Experiment;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Role;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Written;
import backchannel.transport.control.ControlChannel;
import backchannel.transport.control.Inbox;
import backchannel.transport.control.JournalBuffer;
import backchannel.transport.control.Message;
import backchannel.transport.priority.RealTimePriority;
import backchannel.transport.radio.RadioPort;
import backchannel.transport.wire.Connection;
import backchannel.transport.wire.DataLoop;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.SamplePort;
import io.netty.util.concurrent.Future;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** An end's side of one stream, from its data connection to its last journal entry. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
final class EndStream implements AutoCloseable {
  /** Each journal wakes three threads. Only a file, whose repeats wait for it, needs it sooner. */
  private static final long JOURNAL_MILLIS = 100;

  private static final long FILE_JOURNAL_MILLIS = 50;

  private static final long RADIO_POLL_NANOS = 10_000_000;
  private static final long RADIO_REPORT_NANOS = 450_000_000;

  private final Experiment experiment;
  private final DataLoop data;
  private final Connection connection;
  private final ControlChannel control;
  private final Inbox<Message> inbox;
  private final JournalBuffer journal = new JournalBuffer();
  private final SamplePort port;
  private final EndRadios radios;
  private final @Nullable RadioPort radioPort;
  private final End.Work work;
  private final Future<?> reports;
  private final Map<LinkSetting, LongUnaryOperator> tunings = new HashMap<>();
  private final Clock clock;
  private final Role role;
  private final boolean urgent;
  private @Nullable RealTimePriority priority;
  private long reportedNanos;
  private long missingTold;
  private Written writtenTold = Written.NOTHING;

  EndStream(
      End end,
      Experiment experiment,
      Message.Prepare prepare,
      Clock clock,
      DataLoop data,
      Connection connection,
      EndRadios radios,
      ControlChannel control,
      Inbox<Message> inbox) {
    this.experiment = experiment;
    this.data = data;
    this.connection = connection;
    this.control = control;
    this.inbox = inbox;

    this.radios = radios;
    this.clock = clock;
    urgent = prepare.urgent();
    role = end.role();
    port =
        new SamplePort(
            experiment.stream(),
            prepare.format(),
            connection,
            prepare.packetSamples(),
            Hop.from(role),
            HeaderLog.of(prepare.format()),
            HeaderLog.of(prepare.format()));
    radioPort =
        experiment.hasRadios()
            ? new RadioPort(
                radios.of(experiment),
                role,
                experiment,
                prepare.format(),
                port,
                prepare.copied(),
                clock)
            : null;
    work =
        end.prepare(
            new End.Setup(
                paced(experiment),
                prepare.payload(),
                clock,
                journal,
                radioPort == null ? port : radioPort,
                data::wake,
                inbox::fail));
    reportedNanos = clock.nanos();
    long millis = prepare.payload().bitsKnown() ? JOURNAL_MILLIS : FILE_JOURNAL_MILLIS;
    reports =
        control
            .channel()
            .eventLoop()
            .scheduleWithFixedDelay(this::report, millis, millis, TimeUnit.MILLISECONDS);
  }

  /** Where only the receiver sends by radio, that follows the transmitter's wall clock. */
  private static Experiment paced(Experiment keys) {
    return keys.hasRadios() && !keys.forward().direction().outside()
        ? keys.with("stream.clock", Experiment.ClockKind.REALTIME)
        : keys;
  }

  /** Makes it ready to start, which takes any radios a moment. */
  void activate() {
    RadioPort radio = radioPort;
    if (radio != null) {
      radio.activate(data::wake, inbox::fail);
    }
    data.call(
        () -> {
          if (radio == null) {
            port.listen(Hop.to(role), clock, work.input());
          }
          data.duty(
              radio == null ? work : radio.drive(work.input(), work),
              !experiment.stream().realtime());
          return port;
        });
    if (urgent) {
      List<RealTimePriority.Task> feeders = radio == null ? List.of() : radio.threads();
      priority =
          new RealTimePriority(data, feeders, had -> control.send(new Message.Scheduled(had)));
    }
    while (radio != null && !radio.ready()) {
      pause(RADIO_POLL_NANOS);
    }
  }

  /** Waits, unless the run fails meanwhile. */
  private void pause(long nanos) {
    if (inbox.poll(nanos) != null) {
      throw new RunFailedException("The channel spoke out of turn.");
    }
  }

  void start() {
    if (radioPort != null) {
      radioPort.start();
    }
    data.execute(work::start);
  }

  void sendSamples() {
    if (radioPort != null) {
      radioPort.samples((hop, samples) -> control.send(Message.Samples.of(hop, samples)));
    }
  }

  End.Work work() {
    return work;
  }

  /** Designs the new code here, so that the data loop has only to put it in place. */
  void tune(Message.Tune tune) {
    LongUnaryOperator change =
        tunings.computeIfAbsent(tune.setting(), setting -> work.tune(setting.applyTo(experiment)));
    control.send(new Message.Tuned(data.call(() -> change.applyAsLong(tune.firstGroup()))));
  }

  private void report() {
    control.send(journal);
    reportOutput();
    if (clock.nanos() - reportedNanos >= RADIO_REPORT_NANOS) {
      reportedNanos = clock.nanos();
      reportRadios();
    }
    long missing = port.packetsMissing();
    if (missing != missingTold) {
      missingTold = missing;
      control.send(new Message.Missing(missing));
    }
  }

  private void reportOutput() {
    try {
      Written written = work.written();
      if (!written.equals(writtenTold)) {
        writtenTold = written;
        control.send(new Message.Output(written));
      }
    } catch (RunFailedException e) {
      inbox.fail(e);
    }
  }

  private void reportRadios() {
    if (radioPort != null) {
      control.send(new Message.RadioStatus(radioPort.report()));
    }
  }

  /** Stops the stream, and gives the last word on it. */
  void stop() {
    reports.cancel(false);
    if (radioPort != null) {
      radioPort.stop();
    }
    reportRadios();
    data.execute(
        () -> {
          data.duty(DutyCycle.NONE);
          port.stop();
        });
    work.close();
    pause(port.settleNanos());
    while (radioPort != null && !radioPort.silent()) {
      pause(RADIO_POLL_NANOS);
    }
    Message stopped =
        data.call(
            () -> {
              connection.mute();
              return new Message.Stopped(port.packetBalance());
            });
    work.stopped();
    control
        .channel()
        .eventLoop()
        .execute(
            () -> {
              control.send(journal);
              control.send(stopped);
            });
  }

  /** Stops any radio from sending, at once. */
  void silence() {
    if (radioPort != null) {
      radioPort.abort();
    }
  }

  @Override
  public void close() {
    silence();
    if (priority != null) {
      priority.close();
    }
    if (radioPort != null && !radioPort.close()) {
      radios.abandon();
    }
    reports.cancel(false);
    work.close();
    data.execute(
        () -> {
          data.duty(DutyCycle.NONE);
          connection.close();
        });
  }
}
