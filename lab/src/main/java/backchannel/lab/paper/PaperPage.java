package backchannel.lab.paper;

import backchannel.lab.paper.CurveSetups.Comparison;
import backchannel.lab.paper.CurveSetups.Family;
import backchannel.lab.report.ErrorRates;
import backchannel.lab.report.Page;
import backchannel.lab.report.Text;
import java.util.ArrayList;
import java.util.List;

/** The page that {@code paper} writes. */
final class PaperPage {
  private PaperPage() {}

  static Page of(Findings findings, Measurements measured) {
    Page page =
        new Page("Concatenated coding for the AWGN channel with noisy feedback, reproduced");
    page.paragraph(
        "The paper is by Z. Chance and D. J. Love (IEEE Transactions on Information Theory, 2011). backchannel "
            + findings.environment().version()
            + " computed or simulated every number here. N is the number of rounds, ρ the forward SNR, σ² the feedback noise over the forward noise, and γ the share of the power that cancels noise. As in the paper, Eb leaves out the energy of the feedback link.");
    findings.warnings().forEach(page::warning);
    page.heading("Claims");
    page.table(
        List.of("Where", "Claim", "What we find", "Verdict"),
        findings.claims().stream()
            .map(
                claim ->
                    List.of(claim.source(), claim.claim(), claim.found(), claim.verdict().word()))
            .toList());
    addComparisons(page, measured);
    addFamilies(page, measured);
    InnerFigures.addTo(page);
    FeedbackNoiseFigure.addTo(page, measured);
    return page;
  }

  private static void addComparisons(Page page, Measurements measured) {
    page.heading("Against the best open-loop link");
    page.paragraph(
        "The paper's baseline is BPSK, which leaves half of each complex sample empty. Here the rivals are, for each modulation that could compete, the strongest WiMAX code that carries at least as many bits per sample. Eb/N0 is for a frame error rate of 0.01; ± spans the 95% intervals of the points on either side.");
    List<List<String>> rows = new ArrayList<>();
    for (Comparison comparison : CurveSetups.COMPARISONS) {
      CurveSetup rival = measured.best(comparison.rivals());
      for (CurveSetup setup : comparison.all()) {
        Estimate needs = measured.needs(setup);
        rows.add(
            List.of(
                comparison.bitsPerSample(),
                setup.label(true),
                Text.number(measured.bitsPerSample(setup)),
                needs.text(),
                Text.hundredths(needs.db() - measured.shannonEbn0Db(setup)),
                setup.equals(rival) && needs.known()
                    ? "is the best"
                    : measured.gain(setup, rival).text()));
      }
    }
    page.table(
        List.of(
            "At least",
            "Link",
            "Bits per sample",
            "Eb/N0 (dB)",
            "Gap to Shannon (dB)",
            "Gain over the best open loop (dB)"),
        rows);
    for (Comparison comparison : CurveSetups.COMPARISONS) {
      List<CurveSetup> shown = new ArrayList<>(comparison.all());
      // Rivals that lose to both the first and the best are in the table, and would crowd the plot.
      shown.removeIf(
          setup ->
              comparison.rivals().indexOf(setup) > 0
                  && !setup.equals(measured.best(comparison.rivals())));
      String title =
          "WiMAX LDPC 2304, carrying at least " + comparison.bitsPerSample() + " bits per sample";
      page.plot(measured.rates(shown, true).frames(comparison.name(), title), ErrorRates.CAPTION);
    }
  }

  private static void addFamilies(Page page, Measurements measured) {
    page.heading("The paper's simulations");
    page.paragraph(
        "N rounds go with 2^N points, so every link of a code carries the same bits per sample. The table has the Eb/N0 in dB for a frame error rate of 0.01. The scaled turbo decoder is not in the paper.");
    List<String> header = new ArrayList<>(List.of("Outer code", "Bits per sample", "Shannon"));
    CurveSetups.LDPC_FAMILY.all().forEach(setup -> header.add(setup.label(false)));
    List<List<String>> rows = new ArrayList<>();
    for (Family family : CurveSetups.FAMILIES) {
      List<String> row = new ArrayList<>();
      row.add(family.title());
      row.add(Text.number(measured.bitsPerSample(family.open())));
      row.add(Text.hundredths(measured.shannonEbn0Db(family.open())));
      family.all().forEach(setup -> row.add(measured.needs(setup).text()));
      rows.add(row);
    }
    page.table(header, rows);
    for (Family family : CurveSetups.FAMILIES) {
      ErrorRates rates = measured.rates(family.all(), false);
      page.plot(rates.bits(family.name() + "-ber", family.title()), ErrorRates.CAPTION);
      page.plot(rates.frames(family.name() + "-fer", family.title()), ErrorRates.CAPTION);
    }
  }
}
