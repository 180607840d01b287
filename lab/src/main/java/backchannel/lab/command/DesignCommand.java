package backchannel.lab.command;

import static backchannel.lab.command.OptionValues.require;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.inner.ChanceLoveProvider;
import backchannel.coding.inner.MatrixSchemeProvider;
import backchannel.coding.quantized.RoundingProvider;
import backchannel.coding.text.Names;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.SchalkwijkKailath;
import backchannel.experiment.document.Json;
import backchannel.lab.theory.Design;
import backchannel.lab.theory.QuantizedDesign;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code backchannel design}. */
@Command(
    name = "design",
    description = "Design an inner code, and predict its SNR or its errors.",
    sortOptions = false,
    sortSynopsis = false)
public final class DesignCommand implements Runnable {
  private static final int MOST_ROUNDS = 64;
  private static final List<String> SCHEMES =
      List.of(
          "chance-love", "repetition", "schalkwijk-kailath", "matrix", "quantized-sk", "posterior");

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description =
          "The channel uses that a symbol takes, from 1 to 64. For quantized-sk and posterior, up to 256; defaults: 48 and 12.")
  private @Nullable Integer givenRounds;

  @Mixin private ChannelOptions channelOptions;

  @Option(
      names = "--scheme",
      paramLabel = "NAME",
      description =
          "chance-love (the default), repetition, schalkwijk-kailath, matrix, quantized-sk or posterior.")
  private String scheme = "chance-love";

  @Option(
      names = "--gamma",
      paramLabel = "G",
      description =
          "For chance-love, the share of the power that cancels noise: optimal (the default), paper, or a number below 1.")
  private @Nullable String gamma;

  @Option(
      names = "--optimize",
      description = "Search for F and q from a random start, and compare with chance-love.")
  private boolean optimize;

  @Option(names = "--seed", paramLabel = "SEED", description = "Of that start. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--max-steps",
      paramLabel = "STEPS",
      description = "Of that search. Default: 50000.")
  private int maxSteps = 50_000;

  @Option(names = "--F", paramLabel = "ROWS", description = "For matrix, as in [[0,0],[-0.5,0]].")
  private @Nullable String f;

  @Option(names = "--g", paramLabel = "LIST", description = "For matrix, as in [1,0.7].")
  private @Nullable String g;

  @Option(
      names = "--q",
      paramLabel = "LIST",
      description = "For matrix. Default: the best unbiased weights.")
  private @Nullable String q;

  @Mixin private QuantizedOptions quantized;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Override
  public void run() {
    String name = Names.match(scheme, SCHEMES).orElse(scheme);
    Optional<RoundingProvider<?>> rounding =
        QuantizedDesign.SCHEMES.stream().filter(each -> each.name().equals(name)).findFirst();
    refuseOptionsOfOtherSchemes(name, rounding.isPresent());
    if (rounding.isPresent()) {
      QuantizedDesign design = quantized.design(rounding.get(), givenRounds, channelOptions);
      print(design, design::describe);
    } else {
      Design design = linear(name, rounds(), channelOptions.channel());
      print(design, design::describe);
    }
  }

  private void print(Object design, Runnable describe) {
    if (json) {
      System.out.println(Json.pretty(design));
    } else {
      describe.run();
    }
  }

  private int rounds() {
    if (givenRounds == null) {
      throw new BadInputException("Give the number of rounds with --rounds.");
    }
    return OptionValues.within("--rounds", givenRounds, 1, MOST_ROUNDS);
  }

  private void refuseOptionsOfOtherSchemes(String name, boolean rounds) {
    if (!name.equals("chance-love") && (gamma != null || optimize)) {
      throw new BadInputException(
          (optimize ? "--optimize" : "--gamma") + " goes only with --scheme chance-love.");
    }
    if (!name.equals("matrix") && (f != null || g != null || q != null)) {
      throw new BadInputException("--F, --g and --q go only with --scheme matrix.");
    }
    if (!rounds && quantized.given()) {
      throw new BadInputException(
          "--bits, --quantizer, --step, --fer and --frame-bits go only with --scheme quantized-sk or posterior.");
    }
  }

  private Design linear(String name, int rounds, ChannelQuality channel) {
    require(maxSteps >= 1, "--max-steps must be at least 1", maxSteps);
    return switch (name) {
      case "chance-love" -> chanceLove(name, rounds, channel);
      case "repetition" ->
          Design.of(name, ChanceLove.withGamma(rounds, channel, 0).scheme(), channel, 1.0, null);
      case "schalkwijk-kailath" ->
          Design.of(
              name, new SchalkwijkKailath(rounds, channel.rho()).scheme(), channel, null, null);
      case "matrix" ->
          Design.of(
              name, MatrixSchemeProvider.design(matrices(), rounds, channel), channel, null, null);
      default ->
          throw new BadInputException(
              "--scheme must be " + Names.either(SCHEMES) + ", not " + Names.quote(scheme) + ".");
    };
  }

  private Design chanceLove(String name, int rounds, ChannelQuality channel) {
    String share = gamma == null ? "optimal" : gamma.toLowerCase(Locale.ROOT);
    ChanceLove closed = ChanceLoveProvider.design(share, rounds, channel);
    if (!optimize) {
      return Design.of(name, closed.scheme(), channel, closed.beta(), null);
    }
    return Design.optimised(name, closed, rounds, channel, seed, maxSteps);
  }

  private Settings matrices() {
    Map<String, Object> values = new HashMap<>();
    if (f != null) {
      List<List<Double>> rows = new ArrayList<>();
      parse("--F", f).forEach(row -> rows.add(numbers("Each row of --F", row)));
      values.put("F", rows);
    }
    if (g != null) {
      values.put("g", numbers("--g", parse("--g", g)));
    }
    if (q != null) {
      values.put("q", numbers("--q", parse("--q", q)));
    }
    return Settings.of(values);
  }

  private static JsonNode parse(String option, String text) {
    try {
      return Json.MAPPER
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .readTree(text);
    } catch (JsonProcessingException e) {
      throw new BadInputException(option + " takes a JSON list, not '" + text + "'.", e);
    }
  }

  private static List<Double> numbers(String name, JsonNode list) {
    boolean numeric = list.isArray() && list.valueStream().allMatch(JsonNode::isNumber);
    require(numeric, name + " must be a list of numbers, as in [1,0.7]", list);
    return list.valueStream().map(JsonNode::doubleValue).toList();
  }
}
