package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest that each end's demodulator has told of its direction. */
public final class Receptions {
  private final Map<LinkDirection, Survey> surveys = new EnumMap<>(LinkDirection.class);
  private Reception forward = Reception.NONE;
  private Reception feedback = Reception.NONE;

  public Reception of(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  /** Null while the direction is locked, and until it has been surveyed. */
  @Nullable Survey survey(LinkDirection direction) {
    return surveys.get(direction);
  }

  void set(LinkDirection direction, Survey survey) {
    surveys.put(direction, survey);
  }

  void set(LinkDirection direction, Reception reception) {
    if (reception.locked()) {
      surveys.remove(direction);
    }
    if (direction == LinkDirection.FORWARD) {
      forward = reception;
    } else {
      feedback = reception;
    }
  }
}
