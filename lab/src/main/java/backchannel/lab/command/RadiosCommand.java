package backchannel.lab.command;

import backchannel.experiment.document.Json;
import backchannel.transport.radio.soapy.Soapy;
import backchannel.transport.radio.soapy.Survey;
import backchannel.transport.radio.soapy.SurveyText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code backchannel radios}. */
@Command(
    name = "radios",
    description = "List this machine's radios and their ranges. It sends nothing.",
    sortOptions = false,
    sortSynopsis = false)
public final class RadiosCommand implements Runnable {
  @Parameters(
      arity = "0..1",
      paramLabel = "DEVICE",
      description = "Only those that match this device string, as in driver=uhd.")
  private String device = "";

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Override
  public void run() {
    Survey survey = Soapy.survey(device);
    System.out.println(json ? Json.pretty(survey) : SurveyText.of(survey));
  }
}
