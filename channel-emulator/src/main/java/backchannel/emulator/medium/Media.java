package backchannel.emulator.medium;

import backchannel.coding.BadInputException;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.experiment.Direction;
import backchannel.link.measure.Tally;
import backchannel.link.result.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The outside media of a run: none, one, or one for each direction. */
public final class Media implements AutoCloseable {
  private static final String FORWARD = "forward";
  private static final String FEEDBACK = "feedback";
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)tcp://(localhost|127\\.[0-9.]+|\\[::1]):\\d+");

  private final Link link;
  private final Map<String, ZmqMedium> open = new LinkedHashMap<>();

  /** Opens them. {@code wake} is called, on another thread, when one has samples to deliver. */
  public Media(Link link, Clock clock, Runnable wake) {
    this.link = link;
    try {
      endpoints(link)
          .forEach((name, zmq) -> open.put(name, new ZmqMedium(name, zmq, link, clock, wake)));
    } catch (BadInputException e) {
      open.values().forEach(ZmqMedium::close);
      throw e;
    }
  }

  private static Map<String, Direction.Zmq> endpoints(Link link) {
    Map<String, Direction.Zmq> found = new LinkedHashMap<>();
    Direction.Zmq forward = link.experiment().forward().direction().zmq();
    Direction.Zmq feedback = link.experiment().feedback().direction().zmq();
    if (forward != null) {
      found.put(FORWARD, forward);
    }
    if (feedback != null) {
      found.put(FEEDBACK, feedback);
    }
    if (forward != null
        && feedback != null
        && (forward.send().equals(feedback.send())
            || forward.receive().equals(feedback.receive()))) {
      throw new BadInputException(
          "forward and feedback share a ZeroMQ endpoint; give each its own send and receive.");
    }
    return found;
  }

  /** Refuses endpoints that this machine cannot use. */
  public static void check(Link link) {
    endpoints(link).forEach((name, zmq) -> new Endpoints(name, zmq, Integer.MAX_VALUE).close());
  }

  /** Refuses an outside medium, for a link that has no sockets. */
  public static void requireNone(Link link) {
    Map<String, Direction.Zmq> found = endpoints(link);
    if (!found.isEmpty()) {
      throw new BadInputException(
          found.keySet().iterator().next()
              + ".medium=zmq needs the live link: use run without --in-process, or channel.");
    }
  }

  public @Nullable ZmqMedium get(boolean forward) {
    return open.get(forward ? FORWARD : FEEDBACK);
  }

  /** Whether samples have been through every medium. It throws once they have had long enough. */
  public boolean ready() {
    return open.values().stream().allMatch(ZmqMedium::ready);
  }

  /** What to tell the user at the start. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(exposures());
    open.values().forEach(medium -> notes.add(medium.awaited()));
    return notes;
  }

  static boolean isLoopback(String endpoint) {
    return LOOPBACK.matcher(endpoint).matches();
  }

  private List<String> exposures() {
    List<String> warnings = new ArrayList<>();
    endpoints(link)
        .forEach(
            (name, zmq) -> {
              if (!isLoopback(zmq.send())) {
                warnings.add(
                    name
                        + ".send binds "
                        + zmq.send()
                        + ", beyond loopback. ZeroMQ has no token, so anyone who can reach that port can take the samples.");
              }
            });
    return warnings;
  }

  /** What the user should know of the media, given how the run went. */
  public List<String> warnings(Tally tally, Result.Latency latency) {
    List<String> warnings = new ArrayList<>(exposures());
    open.values().forEach(medium -> warnings.addAll(medium.warnings()));
    Double typical = latency.loop().p50();
    Double worst = latency.loop().max();
    if (!open.isEmpty() && tally.feedbackLate() > 0 && typical != null && worst != null) {
      List<String> shares = new ArrayList<>();
      open.forEach((name, medium) -> shares.add(share(name, medium.delay())));
      warnings.add(
          String.format(
              Locale.ROOT,
              "The loop through the medium is slower than stream.margin (%.1f ms) allows: its delay was %.1f ms at the median and %.1f ms at worst. Samples waited %s.",
              link.experiment().stream().marginNanos() / 1e6,
              typical / 1e3,
              worst / 1e3,
              String.join(", and ", shares)));
    }
    return warnings;
  }

  private static String share(String name, Result.Percentiles delay) {
    Double worst = delay.max();
    return String.format(
        Locale.ROOT, "up to %.1f ms in the %s medium", worst == null ? 0 : worst / 1e3, name);
  }

  @Override
  public void close() {
    open.values().forEach(ZmqMedium::close);
  }
}
