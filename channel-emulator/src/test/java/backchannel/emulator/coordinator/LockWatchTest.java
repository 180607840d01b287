package backchannel.emulator.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.transport.control.JournalBuffer;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What is said of a link through radios, on a fake clock. */
class LockWatchTest {
  private static final Survey.Signal NONE = Survey.Signal.NONE;
  private static final Survey NOISE = new Survey(1e-4, 1e-4, 0, 0.03, 1e-5, NONE, NONE, 0.18);
  private static final Survey CLIPPED = new Survey(1, 1, 0, 1, 0.3, NONE, NONE, 0.18);
  private static final Reception LOCKED = new Reception(true, 0, false, 0, 0, 0);

  private final LinkDesign link =
      LinkDesign.of(
          Experiments.of(
              "stream.margin=20ms",
              "forward={medium: radio, carrier_hz: 2.4e9, tx: {device: a, gain_db: 0}, rx: {device: b, gain_db: 0}}"));
  private final FrameCounter counter = new FrameCounter(link);
  private final List<String> notes = new ArrayList<>();
  private final List<String> page = new ArrayList<>();
  private final LockWatch watch =
      new LockWatch(
          link,
          counter.receptions(),
          notes::add,
          new Monitor() {
            @Override
            public void unlocked(List<String> diagnoses) {
              page.clear();
              page.addAll(diagnoses);
            }
          },
          0);
  private long nanos;

  private void pass(double seconds) {
    for (long end = nanos + (long) (1e9 * seconds); nanos < end; nanos += 50_000_000) {
      watch.poll(nanos);
    }
  }

  /** It comes as from an end, through a journal's bytes. */
  private String said(Survey survey) {
    JournalBuffer journal = new JournalBuffer();
    journal.surveyed(true, survey);
    ByteBuf bytes = Unpooled.buffer();
    journal.drain(bytes, journal.pendingBytes());
    JournalBuffer.replay(bytes, counter);
    pass(3);
    return notes.get(notes.size() - 1);
  }

  @Test
  void aFindingIsToldSoonAndOnceAndSoIsTheLock() {
    counter.surveyed(true, NOISE);
    pass(0.9);
    assertThat(notes).isEmpty();
    pass(0.4);
    assertThat(notes).hasSize(1).isEqualTo(page);
    assertThat(notes.get(0))
        .startsWith("The receiver has no lock. It hears -40.0 dBFS")
        .contains("cable");
    pass(60);
    assertThat(notes).hasSize(1);

    assertThat(said(CLIPPED)).contains("30% of the values are clipped", "Lower forward.rx.gain_db");

    counter.observed(true, LOCKED);
    pass(0.2);
    assertThat(notes).hasSize(3).endsWith("The receiver has locked.");
    assertThat(page).isEmpty();
  }

  @Test
  void theFeedbackLinkHasItsTimeOnlyOnceTheReceiverHasLocked() {
    counter.surveyed(true, NOISE);
    counter.surveyed(false, NOISE);
    pass(5);
    counter.observed(true, LOCKED);
    pass(0.9);
    assertThat(notes).noneMatch(note -> note.contains("transmitter"));

    pass(0.5);
    assertThat(page).singleElement().asString().startsWith("The transmitter has no lock.");
  }

  @Test
  void aLinkThatComesAndGoesDoesNotFillTheTerminal() {
    for (int i = 0; i < 50; i++) {
      counter.surveyed(true, NOISE);
      pass(2);
      assertThat(page).hasSize(1);
      counter.observed(true, LOCKED);
      pass(1);
    }
    assertThat(notes).hasSize(8);
  }

  @Test
  void eachFindingHasItsOwnFiguresAndAdvice() {
    assertThat(
            said(
                new Survey(0.011, 1e-3, 0, 0.4, 0, NONE, new Survey.Signal(0.01, -0.24, 0.5), 0.5)))
        .contains(
            "-20.0 dBFS",
            "500 kHz wide",
            "-240 kHz (100 ppm)",
            "noise of -30.0 dBFS",
            "±125 kHz",
            "clock_source");
    assertThat(
            said(new Survey(0.011, 1e-3, 0, 0.4, 0, NONE, new Survey.Signal(0.01, 0, 0.25), 0.2)))
        .contains("250 kHz wide", "would be 500 kHz wide", "stream.sample_rate");
    assertThat(
            said(new Survey(0.11, 1e-3, 0.01, 0.4, 0, new Survey.Signal(0.1, 0.012, 0), NONE, 0.1)))
        .contains("a tone of -10.0 dBFS at +12 kHz (5 ppm)", "a DC spike of -20.0 dBFS");
    assertThat(said(new Survey(0, 0, 0, 0, 1, NONE, NONE, 0))).contains("all zeros");
    assertThat(said(new Survey(1e-4, 1e-4, 0, 0.008, 0.4, NONE, NONE, 0.2)))
        .contains("Raise forward.rx.gain_db")
        .doesNotContain("clipped");
  }
}
