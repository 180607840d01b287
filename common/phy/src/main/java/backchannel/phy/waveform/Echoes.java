package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;
import org.jspecify.annotations.Nullable;

/**
 * Undoes a stream's echoes. Steady ones are averaged for long by the {@link Equalizer}. While they
 * change, a {@link FadingEqualizer} runs beside it, and the one that leaves less error is used.
 */
final class Echoes {
  /** Steady echoes are checked in each of the first so many segments, then in one of so many. */
  private static final int CHECK_SEGMENTS = 16;

  private static final double MARGIN = 0.03;

  /**
   * Shares of the power. A timing loop that settles, or follows a clock, changes less than this.
   */
  private static final double DEEP_CHANGE = 0.04;

  private static final double SLIGHT_CHANGE = 0.003;

  private final PilotLayout layout;
  private final Equalizer steady;
  private final EqualizerOutput afterLine;
  private final EqualizerOutput withGain;
  private final @Nullable EqualizerChoice choice;
  private final EchoWatch watch = new EchoWatch();
  private final Contest contest = new Contest(MARGIN);

  final FadingEqualizer fading;

  /** Takes the steady equaliser's place for a turn, if the echoes changed in the gap before. */
  private @Nullable Equalizer standIn;

  private long segments;
  private boolean led;
  private double noiseVariance;

  Echoes(PilotLayout layout, int samplesPerSymbol) {
    this.layout = layout;
    steady = new Equalizer(layout, samplesPerSymbol);
    afterLine = new EqualizerOutput(layout);
    withGain = new EqualizerOutput(layout);
    choice = layout.continuous() ? null : new EqualizerChoice(layout, steady);
    fading = new FadingEqualizer(layout, steady.heard.length);
  }

  /** Whether they change, so that {@link #fading} must be given each segment and equalise it. */
  boolean changing() {
    return watch.changing();
  }

  /** Whether that one has led since they began to, so that no one path stands for the channel. */
  boolean fadeApart() {
    return changing() && led;
  }

  /** Whether they change enough to move the signal in time, as a slip does. */
  boolean moveTheSignal() {
    return fadeApart() || watch.faded() || (changing() && watch.depth() > SLIGHT_CHANGE);
  }

  /** Learns that they were changing before this lock. */
  void expectChange() {
    watch.alert();
  }

  ChannelResponse response() {
    return changing() && contest.won() ? fading.latest() : steady.response();
  }

  /** That of the data that were last written. */
  double noiseVariance() {
    return noiseVariance;
  }

  /**
   * Writes the data of a segment that was accepted, from symbol {@code at} on, and learns from it.
   *
   * @param symbols by phase, then real and imaginary
   * @param gain of the path that the tracker follows
   * @param whole whether its preamble was heard
   * @param resuming whether it is the first after a gap
   */
  void undo(
      long segment,
      float[][][] symbols,
      GainCurve gain,
      boolean whole,
      boolean resuming,
      float[] data,
      int at) {
    long signs = PilotLayout.signs(segment);
    if (!changing()) {
      for (int phase = 0; phase < symbols.length; phase++) {
        fading.take(
            phase, symbols[phase], gain.isLine() ? PreambleFit.ROWS : symbols[phase][0].length, 0);
      }
    }
    EqualizerOutput used = undoSteady(segment, symbols, gain, whole, resuming);
    if (changing()) {
      fading.finish(signs);
      used = contest.judge(used.error(), fading.output.error()) ? fading.output : used;
      led |= contest.won() && watch.depth() > DEEP_CHANGE;
    } else {
      led = false;
      contest.restart();
    }
    used.write(Math.min(layout.segmentData, layout.slotData - at), data, at);
    noiseVariance = used.noiseVariance();
    if (whole) {
      watch(segment);
    }
    fading.response.learn();
  }

  private EqualizerOutput undoSteady(
      long segment, float[][][] symbols, GainCurve gain, boolean whole, boolean resuming) {
    for (int phase = 0; phase < symbols.length; phase++) {
      gain.divide(symbols[phase], 0, steady.heard[phase]);
    }
    double amplification = gain.amplification(0, symbols[0][0].length);
    boolean choosing = resuming && whole;
    if (choice != null && choosing) {
      Equalizer chosen = choice.choose(segment, 1 / amplification);
      standIn = chosen == steady ? null : chosen;
    }
    Equalizer equalizer = standIn == null ? steady : standIn;
    long signs = PilotLayout.signs(segment);
    // A curve from pilot to pilot has taken their echoes for gain. It serves only for training.
    if (!gain.isLine()) {
      equalizer.apply(fading.heard, withGain.estimates);
    }
    EqualizerOutput output =
        !gain.isLine() && withGain.finishWithGain(signs) ? withGain : afterLine;
    if (output == afterLine) {
      equalizer.apply(steady.heard, afterLine.estimates);
      afterLine.finish(signs, amplification, 1 + 2 * gain.leverage());
    }
    // Only now, since a filter that had learnt from these pilots would flatter itself on them.
    if (whole) {
      steady.train(segment, 1 / amplification);
      if (standIn != null && !choosing) {
        standIn.train(segment, 1 / amplification);
      }
    }
    return output;
  }

  private void watch(long segment) {
    if (!changing() && (segments < CHECK_SEGMENTS || segments % CHECK_SEGMENTS == 0)) {
      var unused = fading.response.fitPreamble(0, !layout.beginsTurn(segment));
    }
    segments++;
    watch.add(fading.heard[0], fading.response.first());
  }

  /** Moves on a segment. The fading taps are measured anew unless this one was recovered. */
  void advance(boolean recovered) {
    afterLine.advance();
    withGain.advance();
    fading.output.advance();
    fading.response.advance();
    if (!recovered || !changing()) {
      fading.response.forget();
    }
  }
}
