package backchannel.emulator.channel.impairment;

import backchannel.coding.BadInputException;
import backchannel.coding.signal.Seeds;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.phy.slot.SlotReadings;
import backchannel.phy.slot.SlotSink;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts one direction's impairments in order: first the path through the air, then the noise, which
 * is not this package's, and then the receiving radio.
 *
 * @param findsTiming whether the far end finds the stream by itself
 * @param signalPower the mean power of the samples that enter
 * @param noisePower the variance of the noise on a sample
 * @param firstStream this direction's random streams are this one and the next
 */
public record ImpairmentChain(
    Impairments keys,
    double sampleRate,
    int blockSamples,
    int samplesPerSymbol,
    boolean findsTiming,
    double signalPower,
    double noisePower,
    long seed,
    int firstStream) {

  /**
   * Refuses keys of which no chain could be made.
   *
   * @param name the direction's key
   */
  public static void check(String name, Impairments keys, double sampleRate, int samplesPerSymbol) {
    Impairments.Interference interference = keys.interference();
    if (interference != null) {
      Interferer.open(interference.recording(), sampleRate);
    }
    if (!keys.multipath().isEmpty()) {
      try {
        PathGain.meanDb(keys, sampleRate, samplesPerSymbol);
      } catch (BadInputException e) {
        throw new BadInputException(name + "." + e.getMessage(), e);
      }
    }
  }

  /** The paths through the air. The power gain of each block goes to {@code gains}, if given. */
  public SlotSink paths(@Nullable SlotReadings gains, SlotSink next) {
    GainMeter meter = gains == null ? null : new GainMeter(gains);
    SlotSink paths = meter == null ? next : meter.after(next);
    int delaySamples = 0;
    if (keys.multipath().isEmpty()) {
      paths = join(Stream.<Impairment>ofNullable(fading(0)).toList(), paths);
    } else {
      double gainDb = PathGain.meanDb(keys, sampleRate, samplesPerSymbol);
      // A clock that drifts leaves no timing to keep, and takes all the waiting that a slot is
      // allowed.
      boolean keepsTiming = !findsTiming && keys.clockOffsetPpm() == 0;
      Multipath echoes =
          new Multipath(
              keys.multipath(), gainDb, sampleRate, blockSamples, keepsTiming, this::fading, paths);
      delaySamples = echoes.meanDelaySamples();
      paths = echoes;
    }
    return meter == null ? paths : meter.before(delaySamples, paths);
  }

  /**
   * The stages between the paths and the noise.
   *
   * @param followsTiming whether the far end can follow a stream that drifts without bound
   */
  public SlotSink beforeNoise(boolean followsTiming, SlotSink next) {
    List<Impairment> stages = new ArrayList<>();

    Impairments.Interference interference = keys.interference();
    if (interference != null) {
      Interferer source = Interferer.open(interference.recording(), sampleRate);
      stages.add(
          new Interference(source, interferencePower(), blockSamples, seed, firstStream + 1));
    }
    SlotSink rest = join(stages, next);
    return keys.clockOffsetPpm() == 0
        ? rest
        : new ClockOffset(keys.clockOffsetPpm(), blockSamples, !followsTiming, rest);
  }

  private @Nullable Fading fading(int path) {
    Impairments.Fading fading = keys.fading();
    long pathSeed = path == 0 ? seed : Seeds.derive(seed, firstStream, -path);
    return fading == null
        ? null
        : new Fading(fading.kFactor(), fading.dopplerHz() / sampleRate, pathSeed, firstStream);
  }

  /** The stages after the noise. */
  public SlotSink afterNoise(SlotSink next) {
    List<Impairment> stages = new ArrayList<>();
    if (keys.frequencyOffsetHz() != 0) {
      stages.add(new FrequencyOffset(keys.frequencyOffsetHz() / sampleRate));
    }
    if (keys.frequencyDriftHzPerS() != 0) {
      stages.add(new FrequencyDrift(keys.frequencyDriftHzPerS() / sampleRate / sampleRate));
    }
    if (keys.gainDb() != 0 || keys.phaseDeg() != 0) {
      stages.add(new Gain(keys.gainDb(), keys.phaseDeg()));
    }
    Impairments.IqImbalance imbalance = keys.iqImbalance();
    if (imbalance != null) {
      stages.add(new IqImbalance(imbalance.gainDb(), imbalance.phaseDeg()));
    }
    double gain = Decibels.fromDb(keys.gainDb());
    Double dcDb = keys.dcOffsetDb();
    double dcPower = dcDb == null ? 0 : signalPower * Decibels.fromDb(dcDb);
    if (dcDb != null) {
      stages.add(new DcOffset(gain * dcPower));
    }
    if (keys.swapIq()) {
      stages.add(new SwapIq());
    }
    Impairments.Quantizer quantizer = keys.quantizer();
    if (quantizer != null) {
      double power = gain * (signalPower + interferencePower() + noisePower + dcPower);
      stages.add(new Quantizer(quantizer.bits(), quantizer.headroomDb(), power));
    }
    return join(stages, next);
  }

  private double interferencePower() {
    Impairments.Interference interference = keys.interference();
    return interference == null ? 0 : signalPower * Decibels.fromDb(interference.powerDb());
  }

  private SlotSink join(List<Impairment> list, SlotSink next) {
    if (list.isEmpty()) {
      return next;
    }
    Impairment[] stages = list.toArray(Impairment[]::new);
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        for (Impairment stage : stages) {
          stage.apply(index * blockSamples, samples);
        }
        next.slot(index, samples);
      }

      @Override
      public void lost(long index) {
        next.lost(index);
      }
    };
  }
}
