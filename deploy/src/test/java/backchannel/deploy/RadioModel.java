package backchannel.deploy;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * The radios of examples/radio-model, on an air of their own, for all that a sandbox starts. It
 * needs g++ and libsoapysdr-dev. Use it as {@code @AutoClose final RadioModel radios = new
 * RadioModel(sandbox);}.
 */
final class RadioModel implements AutoCloseable {
  private static final Path EXAMPLE = Sandbox.RELEASE.resolve("examples/radio-model");

  static final Path BENCH = EXAMPLE.resolve("bench.yaml");

  static final Path ONE_CARRIER = EXAMPLE.resolve("one-carrier.yaml");

  private static final Path PLUGIN_PATH = Path.of("target/radio-model").toAbsolutePath();
  static final Path SERVER = Path.of("src/test/resources/soapy-remote.sh").toAbsolutePath();

  private static boolean built;

  private final Sandbox sandbox;
  private final String air = UUID.randomUUID().toString();

  RadioModel(Sandbox sandbox) {
    buildOnce(sandbox);
    this.sandbox = sandbox.env("SOAPY_SDR_PLUGIN_PATH", PLUGIN_PATH.toString());
  }

  private static synchronized void buildOnce(Sandbox sandbox) {
    if (!built) {
      sandbox.exec(EXAMPLE.resolve("build").toString(), PLUGIN_PATH.toString()).exits(0);
      built = true;
    }
  }

  /** The true Es/N0, with the model's default loss and noise. */
  static double esn0Db(double levelDb, double txGainDb, int samplesPerSymbol) {
    return levelDb + txGainDb - 101 + 75 + 10 * Math.log10(samplesPerSymbol);
  }

  /** A device string. Each argument is as in {@code ppm=25}. */
  String device(String serial, String... arguments) {
    List<String> parts = new ArrayList<>(List.of("driver=model", "air=" + air, "serial=" + serial));
    parts.addAll(List.of(arguments));
    return String.join(",", parts);
  }

  /** The same device, for a command that is started by {@link #startWithServer}. */
  static String remote(String device) {
    return "driver=remote,remote=127.0.0.1,remote:" + device;
  }

  /** The options that give each end of {@link #BENCH} one device for both directions. */
  static List<String> settings(String transmitter, String receiver) {
    return List.of(
        "--set=forward.tx.device=" + transmitter,
        "--set=forward.rx.device=" + receiver,
        "--set=feedback.tx.device=" + receiver,
        "--set=feedback.rx.device=" + transmitter);
  }

  /** Starts {@code backchannel} and SoapyRemote's server in a network namespace, as root. */
  Program startWithServer(List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(SERVER.toString(), Sandbox.LAUNCHER.toString()));
    command.addAll(arguments);
    return sandbox.exec(command);
  }

  /** Radios that were killed leave their air behind. */
  @Override
  public void close() throws IOException {
    Files.deleteIfExists(Path.of("/dev/shm/radio-model-" + new UnixSystem().getUid() + "-" + air));
  }
}
