package backchannel.transport.radio.soapy;

import backchannel.coding.text.Names;
import java.util.ArrayList;
import java.util.List;

/** A survey, for the terminal. */
public final class SurveyText {
  private final List<String> lines = new ArrayList<>();

  private SurveyText() {}

  public static String of(Survey survey) {
    SurveyText text = new SurveyText();
    survey.radios().forEach(text::radio);
    if (survey.radios().isEmpty()) {
      text.none(survey.drivers());
    }
    return String.join("\n", text.lines).strip();
  }

  private void none(List<String> drivers) {
    lines.add(
        "No radio was found. Check its cable, that you may use it, and that no other program does.");
    lines.add(
        "SoapySDR's drivers here: "
            + (drivers.isEmpty() ? "none" : String.join(", ", drivers))
            + ".");
    for (Habits habits : Habits.values()) {
      if (habits != Habits.OTHER && !drivers.contains(habits.driver)) {
        row("  " + habits.driver, "missing; " + habits.remedy());
      }
    }
  }

  private void radio(Survey.Radio radio) {
    lines.add(radio.name());
    row("  device", radio.device());
    if (radio.error() != null) {
      row("  error", "busy, or cannot be opened: " + radio.error());
    } else {
      row("  timestamps", radio.timestamps() ? "yes" : "no");
      row("  clock_source", Names.either(radio.clockSources()));
      side(Side.TX, radio.tx());
      side(Side.RX, radio.rx());
    }
    lines.add("");
  }

  private void side(Side side, List<Survey.Channel> channels) {
    if (channels.isEmpty()) {
      row("  " + side.key(), "it cannot " + side.verb);
    }
    for (Survey.Channel channel : channels) {
      row(
          "  " + side.key() + ", channel " + channel.channel(),
          channel.fullDuplex() ? "full duplex" : "half duplex");
      row("    carrier_hz", Quantity.FREQUENCY.show(channel.frequencyHz()));
      row("    sample_rate", Quantity.SAMPLE_RATE.show(channel.sampleRate()));
      row("    gain_db", Quantity.GAIN.show(channel.gainDb()));
      row("    bandwidth_hz", Quantity.BANDWIDTH.show(channel.bandwidthHz()));
      row("    antenna", Names.either(channel.antennas()));
      String label = "    stream_args";
      for (StreamArgument argument : channel.streamArgs()) {
        if (!argument.key().isEmpty()) {
          row(label, argument.key() + "=" + argument.byDefault() + "  " + argument.description());
          label = "";
        }
      }
    }
  }

  private void row(String label, String value) {
    if (!value.isEmpty()) {
      lines.add("%-18s%s".formatted(label, value).stripTrailing());
    }
  }
}
