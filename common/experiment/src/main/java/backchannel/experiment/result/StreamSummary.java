package backchannel.experiment.result;

import static backchannel.experiment.result.SummaryLines.UNMEASURED;
import static backchannel.experiment.result.SummaryLines.format;
import static backchannel.experiment.result.SummaryLines.formatOr;

import backchannel.experiment.Experiment.ClockKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How the whole stream fared: its file, radio path, slots and timing. */
final class StreamSummary {
  private StreamSummary() {}

  static void add(Result result, SummaryLines lines) {
    Result.FileTransfer file = result.file();
    if (file != null && file.sha256() != null) {
      lines.add("File", "%d bytes arrived whole, SHA-256 %s", file.bytes(), file.sha256());
    } else if (file != null) {
      lines.add("File", "not written: %d of %d bytes arrived", file.bytesReceived(), file.bytes());
    }
    Result.Pipe pipe = result.pipe();
    if (pipe != null && pipe.sha256() != null) {
      lines.add("Pipe", "%d bytes arrived whole, SHA-256 %s", pipe.bytes(), pipe.sha256());
    } else if (pipe != null) {
      lines.add("Pipe", "not whole: the first %d bytes arrived", pipe.bytes());
    }
    if (file != null || pipe != null) {
      lines.add(
          "Repair",
          "failed frames go again; their acknowledgements use the %s, not the air",
          Result.CONTROL_CHANNEL);
    }
    radio(result, lines);
    timing(result, lines);
    priority(result.processes(), lines);
    String samples = scaled(result.throughput().samplesPerS());
    String bits = scaled(result.throughput().goodputBitsPerS());
    String frames =
        format(result.live() ? ", %sb/s in frames, padding included" : ", %sb/s of goodput", bits);
    lines.add("Throughput", "%s", formatOr(UNMEASURED, "%sS/s%s", samples, frames));
    TrafficSummary.add(result, lines);
  }

  private static void radio(Result result, SummaryLines lines) {
    Result.Radio radio = result.radio();
    Result.RadioPath out = radio.forward();
    Result.RadioPath back = radio.feedback();
    if (out.relocks() != null) {
      String pilots = format("pilots are %.1f%% of the symbols", 100 * radio.pilotShare());
      String header = format(", and the header %.1f%%", 100 * radio.headerShare());
      long relocks = out.relocks() + Objects.requireNonNullElse(back.relocks(), 0L);
      lines.add(
          "Sync", "%s%s; %d relocks", pilots, radio.headerShare() == 0 ? "" : header, relocks);
    }
    lines.add(
        "Peak power",
        "%.1f dB above the mean%s",
        out.paprDb(),
        format(", and %.1f dB in the echo", back.paprDb()));
    // Bare symbols fill the whole sample rate.
    if (result.experiment().at("/waveform/samples_per_symbol").asInt() > 1) {
      lines.add("Bandwidth", "99%% of the power within %sHz", scaled(out.occupiedBandwidthHz()));
    }
    lines.add("Equaliser", "SNR after it: %s out, %s back", equalized(out), equalized(back));
    lines.add(
        "Radio clock",
        "%+.1f%s ppm from the transmitter's own",
        radio.clockOffsetPpm(),
        format(" ± %.1f", radio.clockOffsetUncertaintyPpm()));
    lines.add("Radio out", "%s", device(out));
    lines.add("Radio back", "%s", device(back));
    lines.add("Medium out", "%s", medium(out));
    lines.add("Medium back", "%s", medium(back));
  }

  private static @Nullable String equalized(Result.RadioPath path) {
    return path.equalizer() == null
        ? null
        : formatOr(UNMEASURED, "%.2f dB", path.equalizer().snrDb());
  }

  private static @Nullable String device(Result.RadioPath path) {
    if (path.overflows() == null) {
      return null;
    }
    Double offsetHz = path.frequencyOffsetHz();
    return format("%.1f dBFS, ", path.levelDbfs())
        + format("noise %.1f dBFS", path.noiseDbfs())
        + format(", %+.2f kHz off", offsetHz == null ? null : offsetHz / 1e3)
        + (Boolean.TRUE.equals(path.inverted()) ? ", I and Q swapped" : "")
        + format(
            "; %d overflows, %d underflows, %d late bursts",
            path.overflows(), path.underflows(), path.lateBursts());
  }

  private static @Nullable String medium(Result.RadioPath path) {
    String clipped = format("; %d samples beyond ±1", path.clippedSamples());
    return path.mediumDelayUs() == null ? null : percentiles(path.mediumDelayUs()) + clipped;
  }

  private static void timing(Result result, SummaryLines lines) {

    String sent =
        format(
            "%d sent, %d with late feedback",
            result.count(Count.SENT), result.count(Count.FEEDBACK_LATE));
    String disturbed = result.count(Count.FRAMES_DISTURBED) + " frames disturbed";
    String cost =
        formatOr(
            disturbed, "%d sent again, %d idle", result.count(Count.RESENT), result.slots().idle());
    long lost = result.count(Count.FORWARD_LOST) + result.count(Count.FEEDBACK_LOST);
    lines.add("Slots", "%s, %d lost; %s", sent, lost, cost);
    lines.add("Turns", "%s", turns(result));
    if (result.link().clock() == ClockKind.VIRTUAL) {
      lines.add("Latency", "%s on the virtual clock", UNMEASURED);
      return;
    }
    Result.Latency latency = result.latencyUs();
    boolean radios =
        result.radio().forward().tx() != null || result.radio().feedback().tx() != null;
    String airTime = latency.loop().p50() == null || radios ? "" : " (with no air time)";
    lines.add("Loop latency", "%s%s", percentiles(latency.loop()), airTime);
    String clocks = format(" (clocks within %s)", time(latency.clockUncertainty()));
    lines.add("Frame latency", "%s%s", percentiles(latency.frame()), clocks);
  }

  private static @Nullable String turns(Result result) {
    Result.Turns turns = result.slots().turns();
    if (turns == null || turns.feedback() == 0) {
      return turns == null ? null : "none, since nothing has to come back";
    }
    double rate = result.experiment().at("/stream/sample_rate").asDouble();
    return format(
        "%d slots out, %d back and %d silent, every %s; %.0f%% of the time is the transmitter's",
        turns.forward(),
        turns.feedback(),
        turns.cycle() - turns.forward() - turns.feedback(),
        time(rate > 0 ? 1e6 * turns.cycle() * result.slots().samples() / rate : null),
        100.0 * turns.forward() / turns.cycle());
  }

  private static void priority(Map<String, Result.Process> processes, SummaryLines lines) {
    Map<Result.Priority, List<String>> roles = new EnumMap<>(Result.Priority.class);
    for (Map.Entry<String, Result.Process> role : processes.entrySet()) {
      Result.Priority priority = role.getValue().priority();
      if (priority != null) {
        roles.computeIfAbsent(priority, unused -> new ArrayList<>()).add(role.getKey());
      }
    }
    List<String> parts = new ArrayList<>();
    roles.forEach(
        (priority, who) ->
            parts.add(
                switch (priority) {
                      case REALTIME -> "real-time";
                      case NORMAL -> "normal";
                      case WITHDRAWN -> "real-time until too busy";
                    }
                    + (roles.size() > 1 ? " (" + String.join(", ", who) + ")" : "")));
    lines.add("Priority", "%s", parts.isEmpty() ? null : String.join("; ", parts));
  }

  static String percentiles(Result.Percentiles of) {
    return formatOr(
        UNMEASURED, "median %s, p99 %s, max %s", time(of.p50()), time(of.p99()), time(of.max()));
  }

  static @Nullable String time(@Nullable Double us) {
    return us == null ? null : us < 1000 ? format("%.0f µs", us) : format("%.2f ms", us / 1000);
  }

  static @Nullable String scaled(@Nullable Double value) {
    if (value == null) {
      return null;
    }
    return value >= 999_500
        ? format("%.2f M", value / 1e6)
        : value >= 1000 ? format("%.1f k", value / 1e3) : format("%.1f ", value);
  }
}
