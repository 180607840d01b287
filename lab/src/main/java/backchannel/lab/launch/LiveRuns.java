package backchannel.lab.launch;

import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;

/** Makes live runs, one after another. */
public interface LiveRuns {
  /**
   * Makes a run, and gives its outcome, whether it went well or not.
   *
   * @throws backchannel.coding.BadInputException if a role refused what it was given
   */
  Outcome run(LinkDesign link, RunObserver observer);

  /** Makes this run, and any later one, end as interrupted. Any thread may call it. */
  void requestStop();
}
