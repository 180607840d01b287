package backchannel.lab.replay;

import backchannel.emulator.coordinator.count.Disturbances;
import backchannel.emulator.coordinator.count.Disturbances.Event;
import backchannel.emulator.coordinator.count.RecordedHeaders;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.Timetable;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.SymbolSink;
import backchannel.receiver.FrameDecoder;
import backchannel.receiver.GroupSink;
import backchannel.receiver.HeardRounds;
import backchannel.receiver.InnerDecoding;
import backchannel.receiver.Receiver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A receiver that meets again what the live one met. The transmitter's part of the journal, which
 * no decoding can change, comes from the recorded disturbances and headers.
 */
final class ReplayReceiver implements SymbolSink, GroupSink, AutoCloseable {
  private final AirInterface air;
  private final Disturbances past;

  private final Journal journal;
  private final FrameDecoder decoder;
  private final SymbolSink receiver;
  private final @Nullable Timetable timetable;
  private final RecordedHeaders.@Nullable Reader recorded;
  private final HeaderLog given = new HeaderLog(1);
  private final SlotHeader header = new SlotHeader();
  private final Set<Long> droppedGroups = new HashSet<>();

  ReplayReceiver(LinkDesign link, Path folder, FrameSink frames, Journal journal) {
    this.journal = journal;
    air = link.air();
    past = Disturbances.load(folder);
    Schedule schedule = air.schedule();
    timetable = schedule.adaptive() ? null : new Timetable(schedule);
    recorded =
        schedule.adaptive() ? new RecordedHeaders.Reader(folder, schedule, air.groupLimit()) : null;
    decoder = new FrameDecoder(air, frames, Clock.SYSTEM, journal);
    InnerDecoding decoding = InnerDecoding.of(link);
    HeaderWriter nowhere = new HeaderWriter(air.headers(), new HeaderLog(1), SlotSink.NOWHERE);
    receiver =
        air.forwardReader(
            given, new Receiver(air, group -> decoding, journal, this, PowerWatch.NONE, nowhere));
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    // The network may have lost the slot after the emulator had recorded it.
    if (past.happened(Event.FORWARD_LOST, slot)) {
      lost(slot);
    } else {
      transmit(slot);
      receiver.symbols(slot, symbols, noiseVariance);
    }
  }

  @Override
  public void lost(long slot) {
    transmit(slot);
    receiver.lost(slot);
  }

  private void transmit(long slot) {
    if (timetable != null) {
      transmitByTimetable(slot, timetable.look(slot, header));
    } else if (recorded != null) {
      transmitAsRecorded(slot, recorded.take(slot));
    }
    if (past.happened(Event.DROPPED, slot)) {
      droppedGroups.add(header.group());
    }
  }

  private void transmitByTimetable(long slot, SlotHeader held) {
    if (held.idle()) {
      return;
    }
    SlotSequence sequence = air.schedule().sequence();
    sent(slot);
    if (past.happened(Event.UNHEARD, slot)) {
      journal.unheard(held.group(), held.step());
    }
    if (past.happened(Event.LATE, slot)) {
      journal.late(held.group());
    }
    if (past.happened(Event.FEEDBACK_LOST, slot)) {
      journal.feedback(slot, Journal.NO_GROUP, Journal.LOST, Double.NaN);
    }
    if (held.step() == sequence.slots() - 1) {
      journal.ended(held.group(), sequence.slots(), 0);
    }
  }

  private void transmitAsRecorded(long slot, RecordedHeaders.@Nullable Row row) {
    if (row == null) {
      given.put(slot, air.headers().pack(header.setIdle()));
      return;
    }
    given.put(slot, air.headers().pack(header.set(row.group(), row.step())));
    sent(slot);
    if (row.last()) {
      journal.ended(row.group(), 0, 0);
    }
  }

  private void sent(long slot) {
    long now = Clock.SYSTEM.nanos();
    journal.sent(slot, header.group(), header.step(), Double.NaN, now, now);
  }

  @Override
  public boolean decode(HeardRounds heard) {
    return !droppedGroups.remove(heard.group()) && decoder.decode(heard);
  }

  @Override
  public void abandon(long group) {
    decoder.abandon(group);
  }

  @Override
  public void close() throws IOException {
    if (recorded != null) {
      recorded.close();
    }
  }
}
