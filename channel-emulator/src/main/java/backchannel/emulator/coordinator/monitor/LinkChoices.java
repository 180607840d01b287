package backchannel.emulator.coordinator.monitor;

import backchannel.coding.BadInputException;
import backchannel.experiment.LinkSetting;
import backchannel.phy.design.LinkDesign;
import java.util.HashMap;
import java.util.Map;

/** The link of each setting that a run has used, worked out once. It belongs to one thread. */
public final class LinkChoices {
  /** Each has its counts in every report of progress. */
  private static final int MOST_SETTINGS = 256;

  private final LinkDesign initial;
  private final Map<LinkSetting, LinkDesign> links = new HashMap<>();

  public LinkChoices(LinkDesign initial) {
    this.initial = initial;
    links.put(LinkSetting.of(initial.experiment()), initial);
  }

  /**
   * The link at a setting.
   *
   * @throws BadInputException if there is none, or the run has had too many
   */
  public LinkDesign at(LinkSetting setting) {
    if (links.size() >= MOST_SETTINGS && !links.containsKey(setting)) {
      throw new BadInputException(
          "A run may have "
              + MOST_SETTINGS
              + " settings; go back to one of them, or start another.");
    }
    return links.computeIfAbsent(
        setting, unused -> initial.with(setting.applyTo(initial.experiment())));
  }
}
