package backchannel.lab.replay;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.channel.recording.Playback;
import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.report.Reports;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.TrafficJournal;
import backchannel.receiver.DatagramAssembler;
import backchannel.receiver.FileTarget;
import backchannel.transport.wire.Hop;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs the receiver on a run's forward-out recording, up to the frame at which the run stopped. */
public final class Replay {

  /** What decoding gives, and should give again. */
  private static final List<String> COUNTS =
      List.of(
          "frames",
          "frame_errors",
          "bit_errors",
          "frames_disturbed",
          "disturbed_frame_errors",
          "frames_late");

  /** What only the live run could know. */
  private static final List<String> LIVE_ONLY =
      List.of("measured", "slots", "radio", "traffic", "warnings");

  private static final List<String> LIVE_ONLY_INNER =
      List.of("power_ratio", "power_by_round", "mean_length");

  private final Path folder;
  private final RunObserver observer;
  private final BooleanSupplier cancelled;
  private final Result live;
  private final LinkDesign link;

  public Replay(Path folder, Catalog catalog, RunObserver observer, BooleanSupplier cancelled) {
    this.folder = folder;
    this.observer = observer;
    this.cancelled = cancelled;
    live = readResult(folder);
    JsonNode saved = Json.MAPPER.valueToTree(live);
    if (!saved.at("/radio/forward").isObject() || !saved.at("/radio/feedback").isObject()) {
      throw new BadInputException("The result.json in " + folder + " is not a recorded run's.");
    }
    long frames = live.frames() + live.count(Count.FRAMES_DROPPED) + live.count(Count.FRAMES_LATE);
    if (frames < 1) {
      throw new BadInputException("The run in " + folder + " counted no frames to decode again.");
    }
    Experiment experiment = Experiments.fromPeer(live.experiment(), catalog);
    link = LinkDesign.of(experiment.inProcess().withStop(Experiment.Stop.after(frames)));
  }

  private static Result readResult(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          "There is no folder "
              + folder
              + "; replay takes the folder of a run made with --record.");
    }
    if (!Playback.exists(folder, Hop.FORWARD_OUT)) {
      throw new BadInputException(
          "The folder " + folder + " holds no forward-out recording; make the run with --record.");
    }
    return Reports.readRun(folder);
  }

  /** Decodes the run. What it carried is written to {@code receive}, if that is given. */
  public Result run(@Nullable Path receive) throws IOException {
    if (receive != null && live.sha256() == null) {
      throw new BadInputException(
          "--receive needs a run that carried a whole file or stream, and the one in "
              + folder
              + " did not.");
    }
    Payload payload = payload();
    Measurement measurement =
        new Measurement(
            link,
            payload,
            EndClocks.SHARED,
            Map.of(Role.RECEIVER.label(), Machine.thisProcess()),
            observer);
    if (live.traffic() != null) {
      decode(new DatagramAssembler(context(), datagram -> true), measurement);
    } else if (payload.bitsKnown()) {
      decode(link.air().frames().testBits(), measurement);
    } else if (receive != null) {
      decodeInto(receive, measurement);
    } else {
      Path scratch = Files.createTempFile("backchannel-replay-", "");
      try {
        decodeInto(scratch, measurement);
      } finally {
        Files.deleteIfExists(scratch);
      }
    }
    boolean done = measurement.counter().done();
    Result.Status status = done ? Result.Status.COMPLETED : Result.Status.INTERRUPTED;
    Result again = measurement.finish(status, null).result().ended(live.experiment(), status, null);
    return done ? compared(again) : again;
  }

  private Payload payload() {
    Result.FileTransfer file = live.file();
    if (file != null) {
      return Payload.file(file.bytes());
    } else if (live.pipe() != null) {
      return Payload.PIPE;
    }
    return live.traffic() != null ? Payload.datagrams("") : Payload.TEST_BITS;
  }

  private PayloadContext context() {
    return new PayloadContext(
        link.air(), link.experiment().stream(), Clock.SYSTEM, TrafficJournal.NONE);
  }

  private void decodeInto(Path copy, Measurement measurement) throws IOException {
    try (FileTarget target = new FileTarget(copy)) {
      FrameSink sink = target.over(context(), measurement.payload());
      decode(sink, measurement);
      measurement.delivery().written(sink.flush());
      String sha256 = live.sha256();
      if (sha256 != null && measurement.counter().done()) {
        measurement
            .delivery()
            .conclude(
                () -> {
                  sink.commit(sha256);
                  return sha256;
                });
      }
    }
  }

  private void decode(FrameSink frames, Measurement measurement) throws IOException {
    Playback playback = new Playback(folder, Hop.FORWARD_OUT, link.air().waveform().slotSamples());

    try (ReplayReceiver receiver =
        new ReplayReceiver(link, folder, frames, measurement.counter())) {
      SlotSink demodulator = link.air().waveform(LinkDirection.FORWARD).newDemodulator(receiver);
      while (!measurement.counter().done() && !cancelled.getAsBoolean()) {
        playback.giveNext(demodulator);
        measurement.reportIfDue();
      }
    }
  }

  /** Over the same repetition as the live run's, which knew the true power and noise. */
  private @Nullable Double gainDb(Result again) {
    Double liveDb = live.inner().gainDb();
    Double liveSnr = live.inner().snrMeasured();
    Double snr = again.inner().snrMeasured();
    return liveDb == null || liveSnr == null || snr == null || again.inner().gainDb() == null
        ? null
        : liveDb + Decibels.toDb(snr / liveSnr);
  }

  private Result compared(Result again) {
    ObjectNode now = Json.MAPPER.valueToTree(again);
    JsonNode then = Json.MAPPER.valueToTree(live);
    LIVE_ONLY.forEach(key -> now.set(key, then.get(key)));
    ObjectNode inner = now.withObjectProperty("inner").put("gain_db", gainDb(again));
    LIVE_ONLY_INNER.forEach(key -> inner.set(key, then.path("inner").get(key)));
    List<String> differences =
        COUNTS.stream()
            .filter(key -> !now.path(key).equals(then.path(key)))
            .map(key -> key + " is " + now.path(key) + " and was " + then.path(key))
            .toList();
    if (differences.isEmpty()) {
      observer.note("The counts are the same as the live run's.");
    } else {
      ((ArrayNode) now.get("warnings"))
          .add(
              "The counts differ from the live run's: "
                  + String.join(", ", differences)
                  + ". The samples or the decoder are not the ones that it had.");
    }
    return Json.MAPPER.convertValue(now, Result.class);
  }
}
