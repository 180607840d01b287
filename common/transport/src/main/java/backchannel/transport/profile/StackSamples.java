package backchannel.transport.profile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;

/** Flight Recorder's samples of the stack, sorted into activities. */
final class StackSamples {
  private record Activity(String name, Pattern classes) {
    Activity(String name, String classes) {
      this(name, Pattern.compile(classes));
    }
  }

  /** A sample belongs to the first of these that matches its innermost frame that any does. */
  private static final List<Activity> ACTIVITIES =
      List.of(
          new Activity(
              "noise",
              "backchannel\\.emulator\\.channel\\.(ChannelModel|NoiseAhead)|backchannel\\.coding\\.signal\\.\\w*Noise"),
          new Activity(
              "inner code",
              "backchannel\\.coding\\.(inner|quantized)\\.|backchannel\\.phy\\.frame\\.SlotLayout"),
          new Activity("outer encoder", "backchannel\\.coding\\..*Encoder"),
          new Activity("outer decoder", "backchannel\\.coding\\.(ldpc|turbo|convolutional)\\."),
          new Activity("waveform", "backchannel\\.phy\\.waveform\\.(?!Bare)"),
          new Activity("modem", "backchannel\\.coding\\.modulation\\."),
          new Activity(
              "packets",
              "backchannel\\.transport\\.wire\\.(SampleWriter|PacketReader|SlotAssembler)"),
          new Activity("Netty", "io\\.netty\\.channel\\."),
          new Activity(
              "the rest",
              "backchannel\\.(transmitter|receiver|emulator|phy\\.payload|phy\\.frame|transport\\.control)\\."));

  private final Recording recording = new Recording();

  StackSamples() {
    recording.enable("jdk.ExecutionSample").withPeriod(Duration.ofMillis(2));
    recording.start();
  }

  /** The share of the samples that each activity has. */
  Map<String, Double> finish() throws IOException {
    Map<String, Double> counts = new HashMap<>();
    Path file = Files.createTempFile("backchannel", ".jfr");
    try (recording) {
      recording.stop();
      recording.dump(file);
      for (RecordedEvent sample : RecordingFile.readAllEvents(file)) {
        RecordedThread thread = sample.getThread("sampledThread");
        if (thread != null
            && Profiler.handlesSlots(thread.getJavaName())
            && sample.getStackTrace() != null) {
          counts.merge(activity(sample.getStackTrace().getFrames()), 1.0, Double::sum);
        }
      }
    } finally {
      Files.delete(file);
    }
    double samples = counts.values().stream().mapToDouble(Double::doubleValue).sum();
    counts.replaceAll((activity, count) -> count / samples);
    return counts;
  }

  private static String activity(List<RecordedFrame> frames) {
    for (RecordedFrame frame : frames) {
      String type = frame.getMethod().getType().getName();
      for (Activity activity : ACTIVITIES) {
        if (activity.classes.matcher(type).lookingAt()) {
          return activity.name;
        }
      }
    }
    return "the rest";
  }
}
