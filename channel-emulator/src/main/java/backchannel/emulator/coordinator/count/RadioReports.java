package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.transport.radio.RadioReport;
import backchannel.transport.wire.Hop;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the two ends have told of their radios. */
public final class RadioReports {
  private static final double MUCH_CLIPPING = 1e-3;

  private final Map<Hop, Result.Device> devices = new EnumMap<>(Hop.class);
  private final Map<Role, RadioReport> reports = new EnumMap<>(Role.class);

  public void opened(Map<Hop, Result.Device> opened) {
    devices.putAll(opened);
  }

  public void told(Role end, RadioReport report) {
    reports.put(end, report);
  }

  public void takeOver(RadioReports other) {
    reports.putAll(other.reports);
  }

  public Map<Hop, Result.Device> devices() {
    return devices;
  }

  Result.@Nullable Device device(Hop hop) {
    return devices.get(hop);
  }

  RadioReport.@Nullable Sent sent(LinkDirection direction) {
    RadioReport report =
        reports.get(direction == LinkDirection.FORWARD ? Role.TRANSMITTER : Role.RECEIVER);
    return report == null ? null : report.sent();
  }

  RadioReport.@Nullable Received received(LinkDirection direction) {
    RadioReport report =
        reports.get(direction == LinkDirection.FORWARD ? Role.RECEIVER : Role.TRANSMITTER);
    return report == null ? null : report.received();
  }

  void warn(Sentences warnings) {
    for (LinkDirection direction : LinkDirection.values()) {
      String name = direction.key();
      RadioReport.Sent sent = sent(direction);
      RadioReport.Received received = received(direction);
      if (sent != null && sent.underflows() + sent.lateBursts() > 0) {
        warnings.add(
            "The radio that sends %s had %d underflows and %d late bursts, and its lead ended at %.0f ms. The machine or the code was too slow: raise %s.lead, or lower stream.sample_rate.",
            name, sent.underflows(), sent.lateBursts(), sent.leadNanos() / 1e6, name);
      }
      if (sent != null && sent.clippedSamples() > MUCH_CLIPPING * sent.samples()) {
        warnings.add(
            "%.2g%% of the %s samples were clipped to full scale before they left; lower %s.level_db.",
            100.0 * sent.clippedSamples() / sent.samples(), name, name);
      }
      if (received != null && received.overflows() > 0) {
        warnings.add(
            "The radio that receives %s had %d overflows. The machine or its bus was too slow: lower stream.sample_rate.",
            name, received.overflows());
      }
      if (received != null && received.clippedSamples() > MUCH_CLIPPING * received.samples()) {
        warnings.add(
            "%.2g%% of the %s samples arrived at full scale, where the radio clips; lower %s.rx.gain_db, or add attenuation.",
            100.0 * received.clippedSamples() / received.samples(), name, name);
      }
    }
    reports.forEach(
        (end, report) -> {
          if (report.copiesAbandoned()) {
            warnings.add(
                "The network from the %s could not carry the recording, so that end's tracks stop early. Each track needs 64 bits a sample.",
                end.label());
          }
        });
  }
}
