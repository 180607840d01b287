package backchannel.lab.command;

import backchannel.coding.OuterCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.lab.code.BitText;
import backchannel.lab.code.CodeFacts;
import backchannel.lab.code.CodeList;
import backchannel.lab.code.FrameReader;
import backchannel.lab.code.LineDecoder;
import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command {@code code}. */
@Command(name = "code", description = "Use the outer code alone, or list every code.")
public final class CodeCommand {
  private static final String INPUT = "Standard input";

  @Command(name = "info", description = "Show the outer code's length and information bits.")
  void info(
      @Mixin ExperimentOptions experiment,
      @Mixin PluginOption plugins,
      @Option(names = "--json", description = "Print one JSON value.") boolean json) {
    Experiment resolved = experiment.draft().resolve(plugins.catalog());
    Map<String, Object> facts = CodeFacts.of(resolved.outer().provider().name(), create(resolved));
    System.out.print(json ? Json.pretty(facts) + "\n" : CodeFacts.text(facts));
  }

  @Command(
      name = "encode",
      description = "Turn each line of information bits (0101…) on standard input into a codeword.")
  void encode(@Mixin ExperimentOptions experiment, @Mixin PluginOption plugins) throws IOException {
    OuterCode code = create(experiment.draft().resolve(plugins.catalog()));
    OuterCode.Encoder encoder = code.newEncoder();
    byte[] info = new byte[code.infoBits()];
    byte[] codeword = new byte[code.length()];
    FrameReader frames = new FrameReader(System.in, INPUT);
    while (!System.out.checkError() && frames.readBits(info)) {
      encoder.encode(info, codeword);
      print(BitText.of(codeword));
    }
  }

  @Command(
      name = "decode",
      description =
          "Turn each line of soft bits, ln(P(0)/P(1)), on standard input into information bits.")
  void decode(
      @Mixin ExperimentOptions experiment,
      @Mixin PluginOption plugins,
      @Option(
              names = "--json",
              description = "Print a line of JSON for each frame, with its checks and iterations.")
          boolean json)
      throws IOException {
    OuterCode code = create(experiment.draft().resolve(plugins.catalog()));
    LineDecoder decoder =
        new LineDecoder(code, new FrameReader(System.in, INPUT), CodeCommand::warn);
    LineDecoder.Frame frame;
    while (!System.out.checkError() && (frame = decoder.next()) != null) {
      print(json ? Json.compact(frame) : frame.bits());
    }
    decoder.sumUp();
  }

  @Command(name = "list", description = "List every outer code and inner scheme, with its keys.")
  void list(
      @Mixin PluginOption plugins,
      @Option(names = "--json", description = "Print one JSON value.") boolean json) {
    CodeList list = CodeList.of(plugins.catalog());
    System.out.print(json ? Json.pretty(list) + "\n" : list.text());
  }

  private static OuterCode create(Experiment experiment) {
    Experiment.Outer outer = experiment.outer();
    OuterCode code = experiment.ordered(outer.provider().create(outer.settings()));
    code.warnings().forEach(CodeCommand::warn);
    return code;
  }

  /** Flushes each frame, for a program that waits for it before it sends the next. */
  private static void print(String line) {
    System.out.print(line + "\n");
    System.out.flush();
  }

  private static void warn(String warning) {
    System.err.println("Warning: " + warning);
  }
}
