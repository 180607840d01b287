package backchannel.emulator.coordinator.count;

import static backchannel.experiment.result.Count.BLOCKS;
import static backchannel.experiment.result.Count.BLOCK_ERRORS;
import static backchannel.experiment.result.Count.DISTURBED_FRAME_ERRORS;
import static backchannel.experiment.result.Count.FEEDBACK_LATE;
import static backchannel.experiment.result.Count.FEEDBACK_LOST;
import static backchannel.experiment.result.Count.FEEDBACK_RELOCKS;
import static backchannel.experiment.result.Count.FEEDBACK_VALUES_LIMITED;
import static backchannel.experiment.result.Count.FORWARD_LOST;
import static backchannel.experiment.result.Count.FORWARD_RELOCKS;
import static backchannel.experiment.result.Count.FORWARD_VALUES_LIMITED;
import static backchannel.experiment.result.Count.FRAMES;
import static backchannel.experiment.result.Count.FRAMES_DISTURBED;
import static backchannel.experiment.result.Count.FRAMES_DROPPED;
import static backchannel.experiment.result.Count.FRAMES_LATE;
import static backchannel.experiment.result.Count.FRAME_ERRORS;
import static backchannel.experiment.result.Count.IDLE;
import static backchannel.experiment.result.Count.NACKS;
import static backchannel.experiment.result.Count.NACKS_MISREAD;
import static backchannel.experiment.result.Count.SENT;
import static backchannel.experiment.result.Count.SENT_LATE;

import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.statistics.Clusters;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Goodput;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.power.PowerLimiter;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.waveform.Waveforms;
import java.util.ArrayList;
import java.util.List;

/** The sentences that keep a result from being taken for more than it is. */
final class Warnings {
  /** A shorter ramp of idle slots takes less time than the noise of the timing itself. */
  private static final long LONG_RAMP_SLOTS = 1000;

  /** A few stalls can cost a link that keeps up this much of its pace. */
  private static final double MIN_PACE = 0.95;

  /** Stopping at this many biases an error rate by 5%. */
  private static final int FEW_ERRORS = 20;

  /** A formula for block errors is rough, and one cause may spoil several blocks. */
  private static final double BLOCK_ERROR_FACTOR = 2;

  private static final double BLOCKS_AN_EVENT = 8;

  private final LinkDesign link;
  private final Tally tally;
  private final Results.Circumstances run;
  private final Sentences sentences = new Sentences();

  private Warnings(LinkDesign link, Tally tally, Results.Circumstances run) {
    this.link = link;
    this.tally = tally;
    this.run = run;
  }

  static List<String> of(LinkDesign link, Tally tally, Results.Circumstances run) {
    List<String> all = new ArrayList<>(ofStream(link, tally, run));
    all.addAll(ofCode(link, tally, run));
    return List.copyOf(all);
  }

  /** Those about the slots and their pace, whatever settings the frames had. */
  static List<String> ofStream(LinkDesign link, Tally tally, Results.Circumstances run) {
    Warnings warnings = new Warnings(link, tally, run);
    warnings.lateFeedback();
    warnings.losses();
    warnings.dependence();
    warnings.locks();
    if (run.channel() != null) {
      warnings.sentences.addAll(
          run.channel().warnings(tally.count(FEEDBACK_LATE) > 0, run.latency().loop()));
    }
    run.conditions().radios().warn(warnings.sentences);
    warnings.sentences.addAll(run.conditions().warnings());
    warnings.pace();
    warnings.heldBack();
    warnings.radioClock();
    warnings.earlyStop();
    warnings.earlyStopOnBlocks();
    return warnings.sentences.toList();
  }

  /** Those that hold for frames of one setting. */
  static List<String> ofCode(LinkDesign link, Tally tally, Results.Circumstances run) {
    Warnings warnings = new Warnings(link, tally, run);
    warnings.sentences.addAll(run.designWarnings().apply(link));
    EnergyAccount energy = new EnergyAccount(link, tally, run);
    energy.warn(warnings.sentences);
    new DecoderCheck(link, tally, energy).warn(warnings.sentences);
    warnings.snr();
    warnings.blockErrors();
    warnings.resumedBlocks();
    warnings.limited("transmitter", FORWARD_VALUES_LIMITED);
    warnings.limited("receiver", FEEDBACK_VALUES_LIMITED);
    warnings.capacity(energy.measured());
    return warnings.sentences.toList();
  }

  /**
   * On the adaptive schedule late feedback harms no frame, and {@link #heldBack} tells its cost.
   */
  private void lateFeedback() {
    if (tally.count(FEEDBACK_LATE) > 0 && !link.air().schedule().waitsForAnswers()) {
      Double slowestMicros = run.latency().loop().max();
      sentences.add(
          "The feedback of %d of %d slots came late: the slowest loop took %.1f ms, and the schedule allows %.1f ms.%s Set stream.schedule=adaptive, which waits for it; or raise stream.margin, or lower stream.sample_rate.",
          tally.count(FEEDBACK_LATE),
          tally.count(SENT),
          slowestMicros == null ? Double.NaN : slowestMicros / 1e3,
          link.air().format().loopBudgetNanos() / 1e6,
          tally.count(FRAMES_LATE) == 0
              ? ""
              : " That cost "
                  + tally.count(FRAMES_LATE)
                  + " frames, which count in no error rate.");
    }
  }

  private void heldBack() {
    Schedule schedule = link.air().schedule();
    SlotSequence sequence = schedule.sequence();
    double polls = tally.sum(Count.POLLS);
    double lastGroups = (double) schedule.transmissions() * sequence.stages() * schedule.spacing();
    long heldIdle = tally.count(IDLE) - tally.count(Count.STARVED);
    double waited = schedule.realtime() ? Math.max(0, heldIdle - polls - lastGroups) : 0;
    double pace = run.decoderPace() * (1 - waited / (tally.count(SENT) + tally.count(IDLE)));
    if (pace < MIN_PACE) {
      sentences.add(
          "Waiting for answers or for the decoder cost %.0f%% of the throughput, and changed no error rate. The link is slower than stream.margin and stream.sample_rate allow for.",
          100 * (1 - pace));
    }
  }

  private void losses() {
    if (tally.count(FORWARD_LOST) + tally.count(FEEDBACK_LOST) > 0) {
      sentences.add(
          "Of %d slots, %d were lost on the way out and %d on the way back.",
          tally.count(SENT), tally.count(FORWARD_LOST), tally.count(FEEDBACK_LOST));
    }

    if (tally.count(NACKS_MISREAD) > 0) {
      sentences.add(
          "%d of %d NACKs were misread, and each lost its frame; raise harq.ack_symbols.",
          tally.count(NACKS_MISREAD), tally.count(NACKS));
    }
    if (tally.count(Count.WANTED_NOT_SENT) + tally.count(Count.SENT_NOT_WANTED) > 0) {
      sentences.add(
          "Stop flags were misread: %d values were wanted and not sent, and %d were sent unwanted. Both count as channel uses.",
          tally.count(Count.WANTED_NOT_SENT), tally.count(Count.SENT_NOT_WANTED));
    }
    if (run.conditions().packetsLost() > 0) {
      sentences.add(
          "%d packets were lost, in the network or in a full receive buffer; stream.transport=tcp would send them again.",
          run.conditions().packetsLost());
    }

    if (tally.count(FRAMES_DISTURBED) > 0
        && (link.usesFeedback() || tally.count(FORWARD_LOST) > 0)) {
      sentences.add(
          "A lost slot touched %d of %d frames, which hold %d of the %d frame errors, so the error rates are not those of the code alone.",
          tally.count(FRAMES_DISTURBED),
          tally.frames(),
          tally.count(DISTURBED_FRAME_ERRORS),
          tally.frameErrors());
    }
  }

  private void dependence() {
    ErrorIntervals intervals = new ErrorIntervals(link, tally);
    if (tally.knowsFades()) {
      fewFades(tally.frameErrorsByFade());
    } else if (intervals.independentFrames() < 0.5 * tally.frames()) {
      sentences.add(
          "Frames can fail together here, so the intervals count the %d as %.0f independent ones.",
          tally.frames(), intervals.independentFrames());
    }
  }

  private void fewFades(Clusters fades) {
    if (fades.count() == 1) {
      sentences.add(
          "All the frames met one fade, so the error rates are those of that one draw, and their intervals are wide. A sweep draws many, as does a longer run with a Doppler frequency.");
    } else if (fades.bad() < FEW_ERRORS) {
      sentences.add(
          "The frames met %d independent fades, of which %d had errors, so the intervals are wide. Count more frames.",
          fades.count(), fades.bad());
    }
  }

  private void earlyStop() {
    Long limit = link.experiment().stop().frameErrors();
    if (limit != null
        && limit < FEW_ERRORS
        && tally.errorEvents().frames() >= limit
        && tally.frameErrors() < tally.frames()) {
      sentences.add(
          "Stopping at %d errors makes the error rates too high, by %s on average; set stop.frame_errors to %d or more.",
          limit,
          limit == 1 ? "more than 100%" : "about " + Math.round(100.0 / (limit - 1)) + "%",
          FEW_ERRORS);
    }
  }

  private void earlyStopOnBlocks() {
    Long limit = link.experiment().stop().blockErrors();
    if (limit == null
        || tally.errorEvents().blocks() < limit
        || tally.count(BLOCK_ERRORS) == tally.count(BLOCKS)) {
      return;
    }
    double independent = new BlockErrors(link, tally).independentErrors();
    if (independent < FEW_ERRORS) {
      sentences.add(
          "The %d block errors at which counting stopped are worth about %.0f independent ones, and stopping at so few makes the error rates too high; raise stop.block_errors.",
          tally.count(BLOCK_ERRORS), Math.max(1, independent));
    }
  }

  private void locks() {
    if (tally.count(FORWARD_RELOCKS) + tally.count(FEEDBACK_RELOCKS) > 0) {
      sentences.add(
          "After a dropout, a fade or slipped samples, the receiver locked again %d times and the transmitter %d times.",
          tally.count(FORWARD_RELOCKS), tally.count(FEEDBACK_RELOCKS));
    }
    if (!Waveforms.hasPilots(link.experiment())
        || tally.count(SENT) == 0
        || link.air().schedule().adaptive()) {
      return;
    }
    SlotSequence sequence = link.air().schedule().sequence();
    long groups = tally.count(SENT) / sequence.dataSlots();
    long echoes = groups * sequence.feedbackSlots();
    boolean allLost = tally.count(FORWARD_LOST) == groups * sequence.slots();
    if (allLost || (echoes > 0 && tally.count(FEEDBACK_LOST) == echoes)) {
      sentences.add(
          "The %s never found the stream%s",
          allLost ? "receiver" : "transmitter",
          Diagnosis.ofNeverFound(
              Diagnosis.of(
                  link,
                  run.receptions(),
                  allLost ? LinkDirection.FORWARD : LinkDirection.FEEDBACK)));
    }
  }

  private void pace() {
    if (tally.count(FRAMES_DROPPED) > 0) {
      sentences.add(
          "The decoder had no time for %d frames, which count in no error rate. Lower stream.sample_rate, or set stream.clock=virtual.",
          tally.count(FRAMES_DROPPED));
    }
    long idle = link.air().schedule().leadIn() + link.air().schedule().leastFrameSlots() - 1;
    if (link.experiment().variableLength()) {
      // Its groups may have taken far fewer rounds than they can.
      idle = Math.min(idle, tally.count(IDLE) - tally.count(Count.POLLS));
    }
    if (!link.experiment().stream().realtime()
        && Double.isFinite(run.samplesPerSecond())
        && tally.count(SENT) > 0
        && tally.count(Count.STARVED) == 0
        && idle > LONG_RAMP_SLOTS
        && idle > 0.1 * tally.count(SENT)) {
      sentences.add(
          "The throughput is low because the run is short: it spent much of its time waiting for the first answers. Count more frames, or lower stream.margin.");
    }
    double rate = link.experiment().stream().sampleRate();
    if (link.experiment().stream().realtime()
        && run.samplesPerSecond() < 0.98 * rate
        && tally.count(SENT_LATE) > 0) {
      sentences.add(
          "The link carried %.0f samples a second, short of stream.sample_rate, which is %.0f. A machine is too slow for that, or the loop takes longer than stream.margin allows.",
          run.samplesPerSecond(), rate);
    }
  }

  private void radioClock() {
    Experiment keys = link.experiment();
    Double loopMicros = run.latency().loop().p50();
    long flowgraphs = keys.directions().values().stream().filter(way -> way.zmq() != null).count();
    double cushionMicros = flowgraphs * keys.stream().cushionNanos() / 1e3;
    if (loopMicros != null && loopMicros < cushionMicros) {
      sentences.add(
          "Samples were sent %.1f ms ahead, and came back sooner than that. The medium has no clock of its own, or too small a buffer, so its clock offset means nothing; set stream.clock=realtime, or lower stream.margin.",
          cushionMicros / 1e3);
    } else if (run.radioClock().surelyBeyond(Experiment.Stream.MOST_RADIO_PPM)) {
      sentences.add(
          "The medium's clock is %.0f ± %.0f ppm off, which is more than the transmitter can follow; check that its sample rate is stream.sample_rate.",
          run.radioClock().offsetPpm(), run.radioClock().uncertaintyPpm());
    }
  }

  private void resumedBlocks() {
    if (tally.count(Count.BLOCKS_RESUMED) > 0) {
      sentences.add(
          "Blocks wanted nothing of a round, and then more, %d times. A group ends at the first round that none of its blocks wants, so these results depend on the batch. Have each block want some of every round until it stops.",
          tally.count(Count.BLOCKS_RESUMED));
    }
  }

  private void limited(String end, Count values) {
    if (tally.count(values) > 0) {
      sentences.add(
          "The %s limited %d values that were more than %d dB above the mean power allowed, or not numbers, so it did not send what the inner code gave it.",
          end, tally.count(values), PowerLimiter.MAX_PEAK_DB);
    }
  }

  private void snr() {
    Double predicted = link.snrPredicted();
    if (predicted == null || predicted >= ModulatedCode.GREATEST_SNR) {
      return;
    }
    double differenceDb = Decibels.toDb(tally.undisturbedSnr() / predicted);
    if (Math.abs(differenceDb)
        > 0.3
            + Chance.ofPowerDb(
                (double) (tally.frames() - tally.count(FRAMES_DISTURBED))
                    * link.air().layout().frameValues())) {
      sentences.add(
          "The measured SNR%s is %.2f dB %s the prediction, which assumes Gaussian noise of the stated level and nothing else.",
          tally.count(FRAMES_DISTURBED) > 0 ? " of the undisturbed frames" : "",
          Math.abs(differenceDb),
          differenceDb < 0 ? "below" : "above");
    }
  }

  private void capacity(Result.Measured measured) {
    Double bits = measured.goodputBitsPerSample();
    Double esn0Db = measured.esn0Db();
    Double sent = measured.bitsPerSample();
    if (bits == null || esn0Db == null || sent == null) {
      return;
    }
    double fer = tally.ratio(FRAME_ERRORS, FRAMES);
    Goodput goodput = Goodput.of(bits, esn0Db, fer, sent / link.air().frames().payloadBits());
    if (goodput.exceedsCapacity()) {
      sentences.add(
          "%.3g bits per sample got through, where capacity is %.3g. That is luck with too few frames, or the decoder knows more than the channel told it.",
          bits, goodput.capacity());
    }
  }

  private void blockErrors() {
    if (new BlockErrors(link, tally).spreadUnknown()) {
      sentences.add(
          "The block error rate has no interval, since an earlier release counted some of the blocks and did not keep which failed together. A sweep in a new folder gives one.");
    }
    Double predicted = link.blockErrorRatePredicted();
    if (predicted == null || tally.count(FRAMES_DISTURBED) > 0 || !run.bitsKnown()) {
      return;
    }
    double expected = predicted * tally.count(BLOCKS);
    double counted = (double) tally.count(BLOCK_ERRORS);
    double lesser = Math.min(expected, counted);
    double greater = Math.max(expected, counted);
    if (greater
        > BLOCK_ERROR_FACTOR * lesser
            + Chance.DEVIATIONS * Math.sqrt(BLOCKS_AN_EVENT * (lesser + BLOCKS_AN_EVENT))) {
      sentences.add(
          "%d blocks were wrong, where %.3g are predicted for Gaussian noise of the stated level and nothing else.",
          tally.count(BLOCK_ERRORS), expected);
    }
  }
}
