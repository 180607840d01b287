package backchannel.experiment;

import backchannel.experiment.Experiment.ScheduleKind;
import backchannel.experiment.Experiment.Sync;
import java.util.Objects;
import java.util.stream.Stream;

/** The defaults that depend on other keys. Each sees those that stand before it here. */
public enum DependentDefault {
  CLOCK("stream.clock", "`radio` with a radio; otherwise `realtime`") {
    @Override
    Object valueIn(Experiment keys) {
      return keys.hasRadios() ? Experiment.ClockKind.RADIO : plain();
    }
  },
  MARGIN("stream.margin", "0 with a radio; otherwise 20ms") {
    @Override
    Object valueIn(Experiment keys) {
      return keys.hasRadios() ? 0L : plain();
    }
  },
  FORWARD_DELAY("forward.delay", "0 with `radio`; otherwise 1ms") {
    @Override
    Object valueIn(Experiment keys) {
      return keys.forward().direction().radios() != null ? 0L : plain();
    }
  },
  FEEDBACK_DELAY("feedback.delay", FORWARD_DELAY.rule) {
    @Override
    Object valueIn(Experiment keys) {
      return keys.feedback().direction().radios() != null ? 0L : plain();
    }
  },
  FORWARD_LEVEL(
      "forward.level_db", "−14 with `radio`, which leaves room for the peaks; otherwise 0") {
    @Override
    Object valueIn(Experiment keys) {
      return keys.forward().direction().radios() != null ? RADIO_LEVEL_DB : plain();
    }

    @Override
    boolean inForce(Experiment keys) {
      return keys.forward().direction().outside();
    }
  },
  FEEDBACK_LEVEL("feedback.level_db", FORWARD_LEVEL.rule) {
    @Override
    Object valueIn(Experiment keys) {
      return keys.feedback().direction().radios() != null ? RADIO_LEVEL_DB : plain();
    }

    @Override
    boolean inForce(Experiment keys) {
      return keys.feedback().direction().outside();
    }
  },
  FORWARD_DOPPLER("forward.fading.doppler_hz", "10 with a `profile`; otherwise 0") {
    @Override
    Object valueIn(Experiment keys) {
      return Math.min(PROFILE_DOPPLER_HZ, keys.stream().sampleRate() / 2);
    }

    @Override
    boolean inForce(Experiment keys) {
      return keys.forward().direction().impairments().profile() != null;
    }
  },
  FEEDBACK_DOPPLER("feedback.fading.doppler_hz", FORWARD_DOPPLER.rule) {
    @Override
    Object valueIn(Experiment keys) {
      return FORWARD_DOPPLER.valueIn(keys);
    }

    @Override
    boolean inForce(Experiment keys) {
      return keys.feedback().direction().impairments().profile() != null;
    }
  },
  SYNC(
      "waveform.sync",
      "`pilots` with an [impairment that only pilots undo](impairments.md), an equaliser, a radio or a radio's clock; otherwise `none`") {
    @Override
    Object valueIn(Experiment keys) {
      boolean needed =
          impairments(keys).anyMatch(way -> !way.needingPilots().isEmpty())
              || (keys.waveform().equalizerTaps() > 0 && !keys.defaulted().contains(EQUALIZER_TAPS))
              || keys.hasRadios()
              || keys.stream().clock() == Experiment.ClockKind.RADIO;
      return needed ? Sync.PILOTS : Sync.NONE;
    }
  },

  SAMPLES_PER_SYMBOL(
      "waveform.samples_per_symbol",
      "2 with a radio, or with pilots and a `clock_offset_ppm`, for timing recovery; otherwise 1") {
    @Override
    Object valueIn(Experiment keys) {
      return keys.hasRadios()
              || (hasPilots(keys) && impairments(keys).anyMatch(way -> way.clockOffsetPpm() != 0))
          ? 2
          : 1;
    }
  },

  EQUALIZER_TAPS(
      "waveform.equalizer_taps",
      "21 to 63 with pilots and `multipath`, `profile` or `taps`, [by the span of the paths](equalizer.md); 21 with a radio; otherwise 0") {
    @Override
    Object valueIn(Experiment keys) {
      if (!hasPilotsAndEchoes(keys)) {
        return 0;
      }
      double rate = keys.stream().sampleRate();
      double span = impairments(keys).mapToDouble(way -> way.spanSamples(rate)).max().orElse(0);
      // The inverse of an echo repeats at the echo's delay, and dies away slowly.
      double taps = 1 + 10 * Math.max(2, Math.ceil(span / keys.waveform().samplesPerSymbol()));
      return (int) Math.min(taps, Declaration.at(key).takes().max());
    }
  },

  MEASURE(
      "inner.design.measure",
      "`true` with a radio, or with pilots and `multipath`, `profile` or `taps`; otherwise `false`") {
    @Override
    Object valueIn(Experiment keys) {
      return hasPilotsAndEchoes(keys);
    }
  },

  SCHEDULE(
      "stream.schedule",
      "`adaptive` in real time with no pilots and no `loss`, and with HARQ, a radio, live traffic or variable length; otherwise `fixed`") {
    @Override
    Object valueIn(Experiment keys) {
      // Where slots are lost, as they are with pilots too, sending them again is another
      // experiment.
      boolean lossless =
          !hasPilots(keys) && keys.directions().values().stream().allMatch(way -> way.loss() == 0);
      boolean adaptive =
          keys.harq().on()
              || keys.variableLength()
              || keys.hasRadios()
              || (keys.stream().realtime() && lossless);
      return adaptive ? ScheduleKind.ADAPTIVE : ScheduleKind.FIXED;
    }
  };

  private static final double RADIO_LEVEL_DB = -14;
  private static final double PROFILE_DOPPLER_HZ = 10;

  public final String key;

  /** In Markdown, for the manual. */
  public final String rule;

  DependentDefault(String key, String rule) {
    this.key = key;
    this.rule = rule;
  }

  abstract Object valueIn(Experiment keys);

  boolean inForce(Experiment keys) {
    return true;
  }

  /** The default that the key declares. */
  Object plain() {
    return Objects.requireNonNull(Declaration.at(key).byDefault());
  }

  private static Stream<Impairments> impairments(Experiment keys) {
    return keys.directions().values().stream().map(Direction::impairments);
  }

  private static boolean hasPilots(Experiment keys) {
    return keys.waveform().sync() == Sync.PILOTS;
  }

  /** A radio's filters are echoes too. */
  private static boolean hasPilotsAndEchoes(Experiment keys) {
    return hasPilots(keys)
        && (keys.hasRadios() || impairments(keys).anyMatch(Impairments::hasEchoes));
  }
}
