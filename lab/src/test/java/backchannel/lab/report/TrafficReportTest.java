package backchannel.lab.report;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.experiment.Payload;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.store.RunFiles;
import backchannel.experiment.store.TimelineCsv;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Pause;
import backchannel.phy.slot.TrafficJournal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A made-up run with slots of 10 ms, from its journal to its summary and report. */
class TrafficReportTest {
  private static final long SLOT_NANOS = 10_000_000;
  private static final int BYTES = 50;

  @TempDir Path folder;

  /**
   * Each slot of seconds 1 and 4 has a datagram, with a delay of 7 ms. One more is dropped at 4.5
   * s.
   */
  private Result run(boolean silent) {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(
                "outer.code=uncoded",
                "outer.info_bits=2000",
                "inner.rounds=1",
                "stream.sample_rate=100k",
                "stream.schedule=adaptive",
                "stop.duration=6s"));
    RunFiles files = new RunFiles(folder);
    RunObserver rows =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            files.add(TimelineCsv.line(row));
          }
        };
    Measurement measurement =
        new Measurement(link, Payload.datagrams(""), EndClocks.SHARED, Map.of(), rows);
    Journal journal = measurement.counter();
    TrafficJournal.Intake intake = new TrafficJournal.Intake();
    intake.firstNanos = 100 * SLOT_NANOS;
    intake.lastBytes = BYTES;
    Pause pause = new Pause();
    long frame = 0;
    for (long slot = 0; slot <= 600; slot++) {
      long nanos = slot * SLOT_NANOS;
      if (silent || slot / 100 % 3 != 1) {
        pause.slot = slot;
        pause.dueNanos = nanos;
        pause.nanos = nanos;
        journal.paused(frame, pause);
        journal.count(frame, Count.IDLE, 1);
        journal.count(frame, Count.STARVED, 1);
        continue;
      }
      journal.sent(slot, frame, 0, 1, nanos, nanos);
      intake.dropped += slot == 450 ? 1 : 0;
      intake.datagrams = frame + 1 + intake.dropped;
      intake.bytes = BYTES * intake.datagrams;
      intake.lastNanos = nanos;
      journal.traffic().offered(intake);
      journal.traffic().packed(frame, 0, BYTES, nanos);
      journal.traffic().assembled(frame, 0, true, nanos + 7_000_000);
      journal.ended(frame, 1, 0);
      journal.received(slot, frame, Double.NaN, Double.NaN);
      FrameReport report = new FrameReport();
      report.decodedNanos = nanos;
      journal.decoded(frame++, report);
    }
    Outcome outcome = measurement.finish(Result.Status.COMPLETED, null);
    files.finish(outcome);
    Reports.write(List.of(folder), folder);
    return outcome.result();
  }

  private String read(String file) throws IOException {
    return Files.readString(folder.resolve(file));
  }

  @Test
  void theUsersRateHasNoPaddingAndNoLineCrossesAPause() throws IOException {
    Result result = run(false);

    // 200 datagrams of 400 bits in 4 s, in frames of 2000 bits over 6 s.
    assertThat(Summary.of(result))
        .contains(
            "201 offered: 200 delivered, 0 lost on the air, 1 dropped",
            "20.0 kb/s of goodput",
            "in frames, padding included");
    assertThat(result.throughput().seconds()).isEqualTo(6);
    assertThat(Summary.line(result))
        .startsWith("201 offered, 200 delivered, 0 lost, 1 dropped, 20.0 kb/s, delay 7.00 ms");
    assertThat(read("plots/traffic-timeline.csv"))
        .contains(
            "Delivered,1.5,40.0,", "Delivered,2.5,0.0,", "Delivered,3.5,0.0,", "Offered,5.0,40.8");
    assertThat(read("plots/delay-timeline.csv"))
        .contains("Mean,1.9,7.0,,\nMean,2.0,,,\nMean,4.0,7.0");
    assertThat(read("plots/faults-timeline.csv"))
        .contains("Datagrams dropped,4.4,0.0", "Datagrams dropped,4.5,1.0");
  }

  @Test
  void aRunThatCarriedNothingShowsNoNumberThatWasNotMeasured() throws IOException {
    Result result = run(true);

    assertThat(Summary.of(result) + Summary.line(result))
        .contains("none delivered")
        .doesNotContain("NaN", "null", "Infinity");
    assertThat(read("report.html") + read("result.json")).doesNotContain("NaN", "Infinity");
  }
}
