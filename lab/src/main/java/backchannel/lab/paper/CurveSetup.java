package backchannel.lab.paper;

import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Experiments;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * A link whose error-rate curve is simulated.
 *
 * @param sigma2 the feedback noise, which one round ignores
 * @param firstEbn0Db where the curve starts, at the top of its waterfall
 */
public record CurveSetup(
    Code code, String modulation, int rounds, double sigma2, double firstEbn0Db) {
  /** The outer codes. */
  enum Code {
    LDPC("LDPC 5/6", "outer.rate=5/6"),
    LDPC_TWO_THIRDS("LDPC 2/3A", "outer.rate=2/3A"),
    LDPC_HALF("LDPC 1/2", "outer.rate=1/2"),
    TURBO("turbo", "outer.decoder=max-log-map"),
    TURBO_SCALED("turbo, scaled", "outer.decoder=scaled-max-log-map");

    private final String label;
    private final String setting;

    Code(String label, String setting) {
      this.label = label;
      this.setting = setting;
    }

    boolean isTurbo() {
      return this == TURBO || this == TURBO_SCALED;
    }
  }

  /** How long each point is counted. A turbo frame costs far more than an LDPC frame. */
  public record Depth(long frameErrors, long ldpcFrames, long turboFrames, int ldpcStepTenthsDb) {
    public static final Depth FULL = new Depth(200, 100_000, 30_000, 1);
    public static final Depth QUICK = new Depth(25, 4000, 1000, 2);
  }

  static CurveSetup openLoop(Code code, String modulation, double firstEbn0Db) {
    return new CurveSetup(code, modulation, 1, 0, firstEbn0Db);
  }

  /** Its name in a legend. */
  String label(boolean withCode) {
    String name =
        modulation
            .replace("qam", "-QAM")
            .replace("bpsk", "BPSK")
            .replace("qpsk", "QPSK")
            .replace("8psk", "8PSK");
    String link = rounds == 1 ? "open loop" : "N = " + rounds + ", " + InnerFigures.noise(sigma2);
    return (withCode ? code.label + ", " : "") + name + ", " + link;
  }

  /** Its points, in rising Eb/N0. The turbo code's waterfall is the steeper and so the shorter. */
  List<Experiment> experiments(Depth depth) {
    boolean turbo = code.isTurbo();
    List<Experiment> points = new ArrayList<>();
    for (int tenths = 0; tenths <= (turbo ? 6 : 14); tenths += turbo ? 1 : depth.ldpcStepTenthsDb) {
      points.add(
          at(
              BigDecimal.valueOf(firstEbn0Db).add(BigDecimal.valueOf(tenths, 1)).doubleValue(),
              depth));
    }
    return points;
  }

  Experiment at(double ebn0Db, Depth depth) {
    boolean turbo = code.isTurbo();
    return Experiments.of(
        "outer.code=" + (turbo ? "umts-turbo" : "wimax-ldpc"),
        turbo ? "outer.info_bits=5114" : "outer.length=2304",
        "outer.iterations=" + (turbo ? 10 : 100),
        code.setting,
        "modulation=" + modulation,
        "inner.rounds=" + rounds,
        "feedback.noise_variance=" + sigma2,
        "forward.ebn0_db=" + ebn0Db,
        "stop.frame_errors=" + depth.frameErrors,
        "stop.frames=" + (turbo ? depth.turboFrames : depth.ldpcFrames));
  }
}
