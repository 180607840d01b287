package backchannel.emulator.channel.impairment;

import backchannel.coding.BadInputException;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Normals;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.experiment.LinkDirection;
import backchannel.phy.RandomStreams;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes one direction's stages from its keys. A sample meets them in the order of the methods here.
 *
 * @param samplesPerSymbol tells the signal's spectrum, which is flat at 1
 * @param signalPower the mean power of the samples that enter
 * @param noisePower the variance of the noise on a sample
 */
public record ImpairmentChain(
    LinkDirection direction,
    Impairments keys,
    double sampleRate,
    int samplesPerSymbol,
    Interpolator interpolator,
    double signalPower,
    double noisePower,
    long seed) {

  /** The paths of a stream without blocks, and the samples by which they make all of it late. */
  public record StreamPaths(Impairment stage, int lagSamples) {}

  private static final Impairment NOTHING = (time, samples, count) -> {};

  public Impairment amplifier() {
    Impairments.Amplifier amplifier = keys.amplifier();
    return amplifier == null
        ? NOTHING
        : new Amplifier(
            signalPower * Decibels.fromDb(amplifier.backoffDb()), amplifier.smoothness());
  }

  /**
   * The paths through the air, after a delay.
   *
   * @throws BadInputException if they cannot be made
   */
  public StreamPaths paths(int delaySamples) {
    ImpulseResponse response = response();
    Impairment paths = response == null ? NOTHING : new TappedDelayLine(response, 0);
    return new StreamPaths(
        delaySamples == 0 ? paths : inTurn(List.of(new Delay(delaySamples), paths)),
        response == null ? 0 : response.lagSamples());
  }

  @Nullable ImpulseResponse response() {
    Impairments.Taps taps = keys.taps();
    try {
      if (taps != null) {
        return new FileTaps(taps, sampleRate, samplesPerSymbol);
      }
      int stream = RandomStreams.impairments(direction);
      return keys.paths().isEmpty()
          ? null
          : new Paths(keys, sampleRate, samplesPerSymbol, interpolator, seed, stream);
    } catch (BadInputException e) {
      throw new BadInputException(echoKey() + " " + e.getMessage(), e);
    }
  }

  String echoKey() {
    return direction.key() + "." + keys.echoKey().orElse("fading");
  }

  /** The far end's sample clock, for so many samples at a time; null if it has no offset. */
  public @Nullable SampleClock clock(int maxSamples) {
    return keys.clockOffsetPpm() == 0 ? null : new SampleClock(keys.clockOffsetPpm(), maxSamples);
  }

  /**
   * Opens the recording, if there is one.
   *
   * @throws BadInputException if it cannot serve
   */
  public Impairment interference() {
    Impairments.Interference interference = keys.interference();
    return interference == null
        ? NOTHING
        : new Interference(
            Interferer.open(interference.recording(), sampleRate),
            interferencePower(),
            seed,
            RandomStreams.impairments(direction) + 1);
  }

  public Impairment noise() {
    return noise(new GaussianNoise(seed, RandomStreams.noise(direction)));
  }

  /** The same, for a caller that has its own way to draw this direction's stream of noise. */
  public Impairment noise(Normals noise) {
    float sigma = (float) Math.sqrt(noisePower / 2);
    return sigma > 0
        ? (time, samples, count) -> noise.add(2 * time, samples, 0, 2 * count, sigma)
        : NOTHING;
  }

  /** The faults of the radio that receives. */
  public Impairment radio() {
    List<Impairment> stages = new ArrayList<>();
    if (keys.frequencyOffsetHz() != 0 || keys.frequencyDriftHzPerS() != 0) {
      stages.add(
          new FrequencyOffset(
              keys.frequencyOffsetHz() / sampleRate,
              keys.frequencyDriftHzPerS() / sampleRate / sampleRate));
    }
    if (keys.phaseNoiseHz() != 0) {
      int stream = RandomStreams.phaseNoise(direction);
      stages.add(new PhaseNoise(keys.phaseNoiseHz() / sampleRate, seed, stream));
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
    return inTurn(stages);
  }

  private double interferencePower() {
    Impairments.Interference interference = keys.interference();
    return interference == null ? 0 : signalPower * Decibels.fromDb(interference.powerDb());
  }

  private static Impairment inTurn(List<Impairment> list) {
    Impairment[] stages = list.toArray(Impairment[]::new);
    return (time, samples, count) -> {
      for (Impairment stage : stages) {
        stage.apply(time, samples, count);
      }
    };
  }
}
