package backchannel.link.end;

import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.RunFailedException;
import backchannel.link.control.ControlChannel;
import backchannel.link.control.Inbox;
import backchannel.link.control.Message;
import backchannel.link.measure.JournalBuffer;
import backchannel.link.tuning.LinkChoices;
import backchannel.link.wire.Connection;
import backchannel.link.wire.DataLoop;
import backchannel.link.wire.Duty;
import backchannel.link.wire.Hop;
import backchannel.link.wire.SamplePort;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** An end's side of one take, from its data connection to its last journal entry. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
final class EndTake implements AutoCloseable {
  private static final long JOURNAL_MILLIS = 50;

  private final Link link;
  private final DataLoop data;
  private final Connection connection;
  private final ControlChannel control;
  private final Inbox<Message> inbox;
  private final JournalBuffer journal = new JournalBuffer();
  private final SamplePort port;
  private final End.Work work;
  private final Future<?> reports;
  private final LinkChoices choices;
  private long missingTold;

  EndTake(
      End end,
      Link link,
      Message.Prepare prepare,
      Clock clock,
      DataLoop data,
      Connection connection,
      ControlChannel control,
      Inbox<Message> inbox) {
    this.link = link;
    this.data = data;
    this.connection = connection;
    this.control = control;
    this.inbox = inbox;
    choices = new LinkChoices(link);
    Role role = end.role();
    port = new SamplePort(link, connection, prepare.packetSamples(), Hop.from(role));
    work =
        end.prepare(new End.Setting(link, prepare.fileBytes(), clock, journal, port, inbox::fail));
    data.call(
        () -> {
          port.listen(Hop.to(role), link.waveform().needsOrder(), clock, work.input());
          data.duty(work);
          return port;
        });
    reports =
        control
            .channel()
            .eventLoop()
            .scheduleWithFixedDelay(
                this::report, JOURNAL_MILLIS, JOURNAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  End.Work work() {
    return work;
  }

  /** Designs the new code here, so that the data loop has only to put it in place. */
  void tune(Message.Tune tune) {
    Link next = choices.at(tune.setting());
    control.send(new Message.Tuned(data.call(() -> work.links().change(tune.firstGroup(), next))));
  }

  private void report() {
    control.send(journal);
    long missing = port.packetsMissing();
    if (missing != missingTold) {
      missingTold = missing;
      control.send(new Message.Missing(missing));
    }
  }

  /** Stops the stream, and gives the last word on it. */
  void stop() {
    reports.cancel(false);
    data.execute(
        () -> {
          data.duty(Duty.NONE);
          port.stop();
        });
    work.close();
    if (inbox.poll(SamplePort.settleNanos(link)) != null) {
      throw new RunFailedException("The channel spoke out of turn.");
    }
    Message stopped =
        data.call(
            () -> {
              connection.mute();
              return new Message.Stopped(port.packetBalance());
            });
    control.send(stopped);
  }

  @Override
  public void close() {
    reports.cancel(false);
    work.close();
    data.execute(
        () -> {
          data.duty(Duty.NONE);
          connection.close();
        });
  }
}
