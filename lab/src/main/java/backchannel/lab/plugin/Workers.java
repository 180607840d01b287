package backchannel.lab.plugin;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The workers of a plug-in folder. Each thread that makes encoders or decoders has its own, and no
 * worker serves two sides, so nothing that the transmitter's code keeps can reach the receiver's.
 */
final class Workers {
  enum Side {
    ENCODERS,
    INNER_DECODERS,
    /** Apart, so that a slow one delays no answer. */
    OUTER_DECODERS
  }

  private final Path folder;
  private final ThreadLocal<Team> teams = ThreadLocal.withInitial(Team::new);

  /** It serves no side, so that a probe moves no code's random state or running statistics. */
  private @Nullable Worker prober;

  private static final class Team {
    final Map<Side, Worker> bySide = new EnumMap<>(Side.class);

    /** One that has only been asked about the codes, and so may still take any side. */
    @Nullable Worker spare;
  }

  Workers(Path folder) {
    this.folder = folder;
  }

  /** Less those that have died, so that a crash at one point of a sweep costs no other. */
  private Team team() {
    Team team = teams.get();
    team.bySide.values().removeIf(Worker::isDead);
    if (team.spare != null && team.spare.isDead()) {
      team.spare = null;
    }
    return team;
  }

  Worker any() {
    Team team = team();
    if (!team.bySide.isEmpty()) {
      return team.bySide.values().iterator().next();
    }
    if (team.spare == null) {
      team.spare = new Worker(folder);
    }
    return team.spare;
  }

  Worker of(Side side) {
    return team().bySide.computeIfAbsent(side, unused -> fresh());
  }

  synchronized Worker prober() {
    if (prober == null || prober.isDead()) {
      prober = fresh();
    }
    return prober;
  }

  private Worker fresh() {
    Team team = teams.get();
    Worker spare = team.spare;
    team.spare = null;
    return spare != null && !spare.isDead() ? spare : new Worker(folder);
  }
}
