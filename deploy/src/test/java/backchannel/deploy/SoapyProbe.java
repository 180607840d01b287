package backchannel.deploy;

import static java.util.Objects.requireNonNull;

import backchannel.experiment.Direction;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.radio.RadioInput;
import backchannel.transport.radio.RadioOutput;
import backchannel.transport.radio.RadioStream;
import backchannel.transport.radio.Radios;
import backchannel.transport.radio.soapy.Soapy;
import com.sun.jna.NativeLibrary;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sends from one device to another, and prints what came of it as JSON. It has a process of its own
 * for the sake of its environment and its network.
 */
final class SoapyProbe {
  static final int RATE = 100_000;
  static final int PULSE = 1000;
  static final int SPACING = 12_345;
  private static final long TIMEOUT_NANOS = 100_000_000;

  private final RadioOutput output;
  private final RadioInput input;
  private final float[] sent = new float[2 * PULSE];
  private final float[] heard = new float[2 * 100];

  private SoapyProbe(Radios radios) {
    output = requireNonNull(radios.output());
    input = requireNonNull(radios.input());
    for (int i = 0; i < PULSE; i++) {
      sent[2 * i] = 1;
    }
  }

  /** Takes the two devices, and the file that unplugs the second. */
  public static void main(String[] args) throws IOException {
    Map<String, Object> found = new LinkedHashMap<>();
    try (Radios radios = Soapy.open(setting(args[0], 40.1), setting(args[1], 30))) {
      SoapyProbe probe = new SoapyProbe(radios);
      found.put("gain_db", probe.output.gainDb());
      NativeLibrary.getInstance("c")
          .getFunction("puts")
          .invokeInt(new Object[] {"a driver prints"});
      NativeLibrary.getInstance("libSoapySDR.so.0.8")
          .getFunction("SoapySDR_log")
          .invokeVoid(new Object[] {9, "OUOUOU"});
      probe.input.activate();
      for (String pass : List.of("first", "again")) {
        probe.output.activate();
        found.put(pass, probe.edgesOfTwoBursts());
        probe.output.deactivate();
      }
      probe.output.activate();
      found.put("allocated_bytes", probe.allocatedBytes());
      Files.createFile(Path.of(args[2]));
      found.put("unplugged", probe.readUntilItFails());
    }
    System.out.println(Json.compact(found));
  }

  private static Radios.Setting setting(String device, double gainDb) {
    var keys = new Direction.Device(device, gainDb, "TX/RX", 0, 1e6, "external", null);
    return new Radios.Setting(LinkDirection.FORWARD, keys, 915e6, RATE, false);
  }

  /** The times at which the signal comes and goes, from the first. */
  private List<Long> edgesOfTwoBursts() {
    long start = output.now() + RATE;
    write(start);
    write(start + SPACING);
    List<Long> edges = new ArrayList<>();
    while (edges.size() < 4) {
      int count = input.read(heard, TIMEOUT_NANOS);
      for (int i = 0; i < count; i++) {
        if ((Math.hypot(heard[2 * i], heard[2 * i + 1]) > 0.25) == (edges.size() % 2 == 0)) {
          edges.add(input.readTime() + i);
        }
      }
    }
    return edges.stream().map(edge -> edge - edges.get(0)).toList();
  }

  private void write(long time) {
    for (int from = 0; from < PULSE; ) {
      from +=
          output.write(
              sent, from, PULSE - from, from == 0 ? time : RadioStream.NO_TIME, TIMEOUT_NANOS);
    }
  }

  /** The least of some rounds, since the first ones link the calls. */
  private long allocatedBytes() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 50; i++) {
        output.write(sent, 0, 100, RadioStream.NO_TIME, TIMEOUT_NANOS);
        output.poll();
        output.now();
        input.read(heard, TIMEOUT_NANOS);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  private String readUntilItFails() {
    try {
      while (true) {
        input.read(heard, TIMEOUT_NANOS);
      }
    } catch (RunFailedException e) {
      return Failures.sentence(e);
    }
  }
}
