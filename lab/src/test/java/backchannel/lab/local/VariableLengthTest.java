package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.lab.local.SimulatedLink.Trouble;
import backchannel.lab.replay.Replay;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.frame.WantedValues;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Codes whose blocks stop early, and answers of their own width. */
class VariableLengthTest {
  private static final List<Integer> EVEN = Collections.nCopies(6, 3);
  private static final List<Integer> UNEVEN = List.of(4, 2, 6, 2);
  private static final Countdown ECHOED = new Countdown(EVEN, EVEN, false, true);

  private static final List<Countdown> CODES =
      List.of(
          ECHOED,
          new Countdown(EVEN, Collections.nCopies(5, 0), false, true),
          new Countdown(EVEN, List.of(7, 1, 0, 3, 2), true, true),
          new Countdown(UNEVEN, UNEVEN, false, true),
          new Countdown(UNEVEN, List.of(1, 5, 3), true, true),
          new Countdown(EVEN, List.of(7, 1, 0, 3, 2), true, false),
          new Countdown(UNEVEN, List.of(1, 5, 3, 9), true, false),
          new Countdown(UNEVEN, List.of(4, 0, 6), false, false));

  static Stream<Arguments> links() {
    return Stream.of(
            "seed=2",
            "feedback.stop_signal=ideal",
            "feedback.stop_signal=ideal waveform.samples_per_symbol=2 forward.loss=0.1 feedback.loss=0.1",
            "stream.schedule=adaptive forward.loss=0.1 feedback.loss=0.1",
            "stream.schedule=adaptive waveform.sync=pilots forward.loss=0.05",
            "stream.duplex=time",
            "harq.transmissions=2")
        .flatMap(
            keys ->
                CODES.stream()
                    .filter(code -> !keys.contains(code.variableLength() ? "harq" : "ideal"))
                    .map(code -> Arguments.of(keys, code)));
  }

  @ParameterizedTest
  @MethodSource("links")
  void everyValueAndFlagArrivesAndOnlyChannelUsesArePaidFor(String keys, Countdown code) {
    LinkDesign link = LinkDesign.of(code.in("outer.info_bits=600 stream.slot_symbols=800 " + keys));
    int frames = 20 * link.air().layout().frames();
    Result result = run(link.experiment().withStop(Experiment.Stop.after(frames)));
    assertThat(result.error()).isNull();
    assertThat(result.frames()).isEqualTo(frames);
    assertThat(result.frameErrors()).isZero();

    long uses = 0;
    long answers = 0;
    long flags = 0;
    byte[] bits = new byte[600];
    for (int frame = 0; frame < frames && code.variableLength(); frame++) {
      link.air().frames().testBits().fill(frame, bits);
      for (int i = 0; i < bits.length; i += 2) {
        // Among hundreds of blocks one always wants round 3, and none wants round 4.
        for (int round = 0; round <= 3; round++) {
          boolean last = round == code.widths().size() - 1;
          for (int value = 0; value < code.widths().get(round); value++) {
            uses += code.wants(bits[i] + 2 * bits[i + 1], round, value) ? 1 : 0;
          }
          for (int value = 0; !last && value < code.answerWidths().get(round); value++) {
            answers += code.answers(bits[i] + 2 * bits[i + 1], round, value) ? 1 : 0;
          }
          flags += last || keys.contains("ideal") ? 0 : code.widths().get(round + 1);
        }
      }
    }
    long blocks = frames * 300L;
    if (!code.variableLength()) {
      uses = blocks * sum(code.widths());
      answers = blocks * sum(code.answerWidths().subList(0, code.widths().size() - 1));
      flags = keys.contains("harq") ? 20 * 2L * link.experiment().harq().ackSymbols() : 0;
    }
    assertThat(result.inner().meanLength()).isCloseTo((double) uses / blocks, within(1e-9));
    assertThat(result.measured().feedbackUsesRatio())
        .isCloseTo((double) (answers + flags) / uses, within(1e-9));
    assertThat(result.inner().powerRatio()).isCloseTo(1, within(1e-5));
    assertThat(result.inner().powerByRound())
        .allSatisfy(power -> assertThat(power).isCloseTo(1, within(1e-5)));
    if (answers == 0) {
      assertThat(result.measured().feedbackPowerRatio()).isNull();
    } else {
      assertThat(result.measured().feedbackPowerRatio()).isCloseTo(1, within(0.01));
    }
    assertThat(result.measured().esn0Db()).isCloseTo(25, within(0.05));
    if (!keys.matches(".*(loss|harq).*")) {
      assertThat(result.measured().bitsPerSample()).isCloseTo(4.0 * blocks / uses, within(1e-9));
      assertThat(result.warnings()).isEmpty();
    }
    String signal = keys.contains("ideal") ? "ideal" : "in-band";
    assertThat(result.slots().stopSignal()).isEqualTo(code.variableLength() ? signal : null);
    assertThat(Summary.of(result).contains("Stop signals   " + signal))
        .isEqualTo(code.variableLength());
  }

  private static int sum(List<Integer> widths) {
    return widths.stream().mapToInt(width -> width).sum();
  }

  @Test
  void aBlockResumesIfItWantsMoreAfterARoundOfWhichItWantedNothing() {
    LinkDesign link = LinkDesign.of(ECHOED.in("outer.info_bits=600 stop.frames=3"));
    WantedValues wanted = new WantedValues(link.air().frames());
    // Block 0 wants rounds 1 and 2, and blocks 1 and 2 only round 2.
    wanted.of(1)[2] = true;
    Arrays.fill(wanted.of(2), 0, 7, true);
    assertThat(List.of(wanted.resumed(1), wanted.resumed(2))).containsExactly(0, 2);
  }

  @Test
  void aSlotThatIsSentAgainIsPaidForByItsChannelUses() {
    String keys = "outer.info_bits=600 stop.frames=2000 feedback.stop_signal=ideal";
    Result clean = run(ECHOED.in(keys));
    Result lossy = run(ECHOED.in(keys + " forward.loss=0.2"));
    assertThat(lossy.inner().meanLength()).isEqualTo(clean.inner().meanLength());
    assertThat(lossy.measured().ebn0Db() - clean.measured().ebn0Db())
        .isCloseTo(Decibels.toDb(1 / 0.8), within(0.1));
    assertThat(lossy.measured().esn0Db()).isCloseTo(25, within(1e-4));
  }

  @Test
  void aPollWhoseRoundWasLostIsNoSecondLoss() {
    Result result = run(ECHOED.in("outer.info_bits=600 stop.frames=1000 forward.loss=0.1"));
    assertThat(result.count(Count.FEEDBACK_LOST)).isZero();
    Links.assertShare(result.count(Count.RESENT), result.count(Count.SENT), 0.1);
  }

  /** With one block to a group, a misread flag often ends a group too soon, or too late. */
  @ParameterizedTest
  @CsvSource({"2, 1, 4000", "600, 256, 100"})
  void aMisreadFlagCostsAtMostItsBlock(int frameBits, int slotSymbols, int frames) {
    List<Integer> widths = Collections.nCopies(6, 2);
    Countdown code = new Countdown(widths, Collections.nCopies(5, 0), false, true);
    String keys =
        "outer.info_bits=%d stream.slot_symbols=%d stop.frames=%d feedback.snr_db=4"
            .formatted(frameBits, slotSymbols, frames);
    Result result = run(code.in(keys));
    assertThat(result.error()).isNull();
    assertThat(result.frames()).isEqualTo(frames);
    assertThat(result.warnings())
        .anyMatch(warning -> warning.startsWith("Stop flags were misread"));
    // A block with the message m is spoiled by a fault in the 2m flags of the rounds that it wants.
    double right = 1 - Links.q(Math.sqrt(Decibels.fromDb(4)));
    double spoiled = 1 - Stream.of(0, 1, 2, 3).mapToDouble(m -> Math.pow(right, 2 * m)).sum() / 4;
    Links.assertShare(result.inner().blockErrors(), result.inner().blocks(), spoiled);

    Result ideal = run(code.in(keys + " feedback.stop_signal=ideal"));
    assertThat(ideal.frameErrors()).isZero();
    assertThat(ideal.warnings()).noneMatch(warning -> warning.contains("flags"));
  }

  @Test
  void aValueIsAChannelUseIfItWasWantedOrSent() {
    Countdown code = new Countdown(List.of(2, 2), List.of(0), false, true);
    LinkDesign link =
        LinkDesign.of(
            code.in(
                "outer.info_bits=600 stop.frames=200 feedback.noise_variance=1e6 forward.esn0_db=15"));
    Tally tally = InProcessLink.run(link, () -> false);
    // Three blocks in four want round 1, and the transmitter reads its flags all but at random.
    double misread = Links.q(Math.sqrt((1 + Decibels.fromDb(15)) / 1e6));
    Links.assertShare(tally.count(Count.WANTED_NOT_SENT), 120_000, 0.75 * misread);
    Links.assertShare(tally.count(Count.SENT_NOT_WANTED), 120_000, 0.25 * misread);
    Result result = run(link.experiment());
    assertThat(result.inner().meanLength())
        .isCloseTo(2 + 2 * (0.75 + 0.25 * misread), within(0.01));
    assertThat(result.inner().powerRatio() * result.inner().meanLength())
        .isCloseTo(3, within(0.02));
  }

  @Test
  void onTheFixedScheduleAnyPartOfAWideAnswerThatIsMissingCostsItsRound() {
    Countdown code = new Countdown(List.of(2, 2), List.of(5), true, false);
    Result result =
        run(code.in("outer.info_bits=512 stop.frames=1500 forward.loss=0.03 feedback.loss=0.03"));
    assertThat(result.frameErrors()).isEqualTo(result.count(Count.FRAMES_DISTURBED));
    // Two rounds and two polls go out, and three parts come back.
    Links.assertShare(result.frameErrors(), 1500, 1 - Math.pow(0.97, 7));
  }

  @Test
  @Tag("slow")
  void groupsThatStopEarlyFillADurationAndKeepTheLinkBusy() {
    List<Integer> widths = Collections.nCopies(200, 2);
    Countdown code = new Countdown(widths, widths, false, true);
    LinkDesign link =
        LinkDesign.of(code.in("outer.info_bits=512 stop.duration=4s feedback.stop_signal=ideal"));
    Tally tally = InProcessLink.run(link, () -> false);
    // A group takes four rounds and its closing, in slots of 256 us.
    assertThat((double) tally.frames()).isCloseTo(4 / (5 * 256e-6), within(0.05 * 3125));
  }

  @Property(seed = "4", tries = 60, shrinking = ShrinkingMode.OFF)
  void whateverTheNetworkDoesEachFrameIsDecodedOnce(@ForAll @IntRange(max = 1 << 30) int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Countdown code = CODES.get(random.nextInt(CODES.size()));
    boolean ideal = code.variableLength() && random.nextInt(3) == 0;
    boolean noisy = !ideal && random.nextBoolean();
    String keys =
        "outer.info_bits=2 stream.slot_symbols=%d stream.sample_rate=%d stream.schedule=adaptive stream.margin=6ms forward.loss=%s feedback.loss=%s feedback.snr_db=%d %s"
            .formatted(
                4,
                2000,
                random.nextBoolean() ? 0 : 0.1,
                random.nextBoolean() ? 0 : 0.1,
                noisy ? 0 : 40,
                ideal
                    ? "feedback.stop_signal=ideal"
                    : "stream.transport=udp stream.duplex="
                        + (random.nextInt(3) == 0 ? "time" : "frequency"));
    int groupFrames = LinkDesign.of(code.in(keys)).air().layout().frames();
    LinkDesign link = LinkDesign.of(code.in(keys + " stop.frames=" + 150 * groupFrames));
    Trouble trouble =
        new Trouble(
            random.nextInt(3),
            ideal ? 0 : 0.02 * random.nextInt(2),
            !ideal && random.nextBoolean(),
            0,
            0,
            0.5 * random.nextInt(2));
    SimulatedLink simulation = new SimulatedLink(link, trouble, seed);
    Tally tally = simulation.run();

    assertThat(tally.frames()).isEqualTo(link.air().frameLimit());
    for (long frame = 0; frame < tally.frames(); frame++) {
      assertThat(simulation.decodings.get(frame)).as("frame %d", frame).isEqualTo(1);
    }
    if (!noisy) {
      assertThat(tally.frameErrors())
          .isLessThanOrEqualTo((long) simulation.misreadHeaders * groupFrames);
    }
  }

  @Test
  void idealFlagsThatOutgrowAPacketArriveWhole() {
    Countdown code = new Countdown(List.of(2, 100, 2), List.of(0, 0), false, true);
    LinkDesign link =
        LinkDesign.of(
            code.in(
                "outer.info_bits=2 stream.slot_symbols=2 stream.sample_rate=2k feedback.stop_signal=ideal stop.frames=100"));
    // Two blocks have four words of flags, and a packet has room for two.
    assertThat(link.air().waveform().slotSamples()).isEqualTo(2);
    Tally tally = new SimulatedLink(link, new Trouble(0, 0, false, 0, 0, 0), 1).run();
    assertThat(tally.frames()).isEqualTo(100);
    assertThat(tally.frameErrors() + tally.count(Count.SENT_NOT_WANTED)).isZero();
  }

  @Test
  void aReplayClosesTheGroupsThatTheLiveRunClosed(@TempDir Path folder) throws IOException {
    Experiment keys =
        ECHOED.in(
            "outer.info_bits=2 stream.slot_symbols=1 stream.margin=0 stop.frames=400 feedback.snr_db=3 forward.loss=0.1");
    Result live =
        new InProcessRun(LinkDesign.of(keys), new RunObserver() {}, () -> false, folder)
            .carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS)
            .result();
    Files.writeString(folder.resolve("result.json"), Json.pretty(live));
    Result again =
        new Replay(folder, Countdown.catalog(ECHOED), new RunObserver() {}, () -> false).run(null);
    assertThat(live.frameErrors()).isPositive();
    assertThat(again.inner()).isEqualTo(live.inner());
    assertThat(again.warnings()).isEqualTo(live.warnings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed=1 | known only after the run, so Eb/N0 cannot set its noise; give forward.esn0_db
          forward.esn0_db=1 harq.transmissions=2 | must be 1 with countdown, a code of variable length
          forward.esn0_db=1 stream.schedule=fixed | cannot be fixed with countdown
          forward.esn0_db=1 feedback.stop_signal=ideal waveform.sync=pilots | cannot be ideal with waveform.sync=pilots
          forward.esn0_db=1 feedback.stop_signal=ideal stream.duplex=time | only with stream.duplex=frequency
          forward.esn0_db=1 feedback.stop_signal=ideal stream.transport=udp | and stream.transport=tcp
          feedback.stop_signal=ideal inner.scheme=repetition | only for a code of variable length, which repetition is not
          """)
  void whatIsNotSupportedIsRefused(String keys, String sentence) {
    assertThatThrownBy(() -> Countdown.experiment(ECHOED, keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(sentence);
  }
}
