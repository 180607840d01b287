package backchannel.lab.paper;

import backchannel.experiment.result.Result;
import backchannel.lab.report.ErrorRates;
import backchannel.lab.report.Plot;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** The simulated curves. One that an interrupted run never reached is empty. */
record Measurements(Map<CurveSetup, List<Result>> curves) {
  /** The frame error rate at which links are compared. */
  static final double FER = 0.01;

  /** The bit error rate at which they are, which both codes have near that frame error rate. */
  static final double BER = 1e-4;

  List<Result> of(CurveSetup setup) {
    return curves.getOrDefault(setup, List.of());
  }

  ErrorRates rates(List<CurveSetup> setups, boolean withCode) {
    return new ErrorRates(
        setups.stream()
            .map(setup -> new ErrorRates.Curve(setup.label(withCode), of(setup)))
            .toList());
  }

  /** The Eb/N0 that the link needs for {@link #FER}. */
  Estimate needs(CurveSetup setup) {
    return crossing(rates(List.of(setup), false).frames("", ""), FER);
  }

  /** The Eb/N0 that the link needs for {@link #BER}. */
  Estimate needsForBits(CurveSetup setup) {
    return crossing(rates(List.of(setup), false).bits("", ""), BER);
  }

  private static Estimate crossing(Plot plot, double rate) {
    return Estimate.crossing(plot.series().get(0).points(), rate);
  }

  /** How much less Eb/N0 the link needs than the baseline. */
  Estimate gain(CurveSetup setup, CurveSetup baseline) {
    return needs(baseline).minus(needs(setup));
  }

  /** The link that needs least; or one that is not measured, since that might. */
  CurveSetup best(List<CurveSetup> setups) {
    return setups.stream()
        .min(
            Comparator.comparing((CurveSetup setup) -> needs(setup).known())
                .thenComparingDouble(setup -> needs(setup).db()))
        .orElseThrow();
  }

  double bitsPerSample(CurveSetup setup) {
    return of(setup).isEmpty() ? Double.NaN : of(setup).get(0).bitsPerSample();
  }

  double shannonEbn0Db(CurveSetup setup) {
    return of(setup).isEmpty() ? Double.NaN : of(setup).get(0).shannonEbn0Db();
  }
}
