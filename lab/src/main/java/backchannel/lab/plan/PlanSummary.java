package backchannel.lab.plan;

import backchannel.coding.text.Numbers;
import backchannel.lab.text.Table;
import backchannel.lab.theory.QuantizedDesign;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** A plan as a table and sentences. */
public final class PlanSummary {
  private PlanSummary() {}

  /** {@code bitsPerSample} and {@code sigma2} are shown as the user wrote them. */
  public static String of(Plan plan, String bitsPerSample, String sigma2) {
    Plan.Option best = plan.best();
    Plan.Check check = plan.check();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "",
            "outer code",
            "carried by",
            "rounds",
            "bits/sample",
            "Eb/N0",
            "gap to Shannon",
            "latency"));
    rows.add(row("best", best));
    plan.alternatives().stream()
        .filter(option -> !option.equals(plan.openLoop()))
        .forEach(option -> rows.add(row("", option)));
    rows.add(row("open loop", plan.openLoop()));
    StringBuilder text =
        new StringBuilder()
            .append(
                String.format(
                    "For %s bits a sample, σ² = %s and a frame error rate of %s:%n%n",
                    bitsPerSample.strip(), sigma2.strip(), Numbers.show(plan.goal().fer())))
            .append(Table.format(rows))
            .append(
                String.format(
                    "%nThe best link needs %.2f dB, where Shannon's limit is %.2f dB. ",
                    best.ebn0Db(), best.shannonEbn0Db()))
            .append(
                best.rounds() == 1 || best.ebn0Db() >= plan.openLoop().ebn0Db()
                    ? "Feedback does not help here."
                    : String.format(
                        "Feedback saves %.2f dB.", plan.openLoop().ebn0Db() - best.ebn0Db()))
            .append(
                String.format(
                    "%nSimulated there, %,d of %,d frames were wrong: %.2e (95%%: %.2e to %.2e).",
                    check.frameErrors(),
                    check.frames(),
                    check.fer(),
                    check.ferInterval().get(0),
                    check.ferInterval().get(1)))
            .append(
                "\nLatency is a frame's, on the fixed schedule at the default sample rate, delays and margin, before decoding.");
    List<Plan.Option> shown = Stream.concat(Stream.of(best), plan.alternatives().stream()).toList();
    shown.stream()
        .filter(Plan.Option::adaptive)
        .map(Plan.Option::scheme)
        .distinct()
        .forEach(scheme -> text.append(" " + scheme + " has the adaptive schedule."));
    if (plan.openLoopLimitEbn0Db() != null) {
      text.append(
          String.format(
              "%nWithout feedback, no code with the best link's frame and rate needs under about %.2f dB (the normal approximation).",
              plan.openLoopLimitEbn0Db()));
    }
    Plan.Option other = plan.otherScheme();
    if (other != null) {
      text.append(
          String.format(
              "%n%s would need only %.2f dB, in %d rounds; --scheme any lets it in.",
              other.scheme(), other.ebn0Db(), other.rounds()));
    }
    List<Plan.Option> rounding =
        Stream.concat(shown.stream(), Stream.ofNullable(other))
            .filter(option -> option.peakDb() != null)
            .toList();
    for (Plan.Option option : rounding) {
      text.append(
          String.format(
              "%nThe Eb/N0 of %s is a prediction, and its peaks are %.1f dB above the mean power.",
              option.scheme(), option.peakDb()));
    }
    if (!rounding.isEmpty()) {
      text.append("\n" + QuantizedDesign.TERMS);
    }
    if (rows.stream().anyMatch(row -> row.get(5).startsWith("~"))) {
      text.append("\n~ marks an Eb/N0 that is extrapolated from higher error rates.");
    }
    plan.warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }

  private static List<String> row(String label, Plan.Option option) {
    return List.of(
        label,
        option.code(),
        Objects.requireNonNullElse(option.modulation(), option.scheme()),
        Integer.toString(option.rounds()),
        String.format("%.3f", option.bitsPerSample()),
        String.format("%s%.2f dB", option.extrapolated() ? "~" : "", option.ebn0Db()),
        String.format("%.2f dB", option.gapDb()),
        String.format("%.1f ms", option.latencyMs()));
  }
}
