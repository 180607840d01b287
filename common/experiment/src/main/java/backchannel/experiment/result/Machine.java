package backchannel.experiment.result;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Describes the process that this is. */
public final class Machine {
  private Machine() {}

  public static Result.Process thisProcess() {
    String processor =
        firstLine("/proc/cpuinfo", "model name")
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .orElse(System.getProperty("os.arch"));
    return new Result.Process(
        firstLine("/proc/sys/kernel/hostname", "").orElseGet(Machine::hostByResolver),
        ProcessHandle.current().pid(),
        System.getProperty("java.vm.name") + " " + Runtime.version(),
        processor + ", " + Runtime.getRuntime().availableProcessors() + " cores",
        Build.version(),
        Build.commit(),
        null);
  }

  /** The time that this JVM's compilers have worked so far. */
  public static long compilerMillis() {
    CompilationMXBean compilers = ManagementFactory.getCompilationMXBean();
    return compilers != null && compilers.isCompilationTimeMonitoringSupported()
        ? compilers.getTotalCompilationTime()
        : 0;
  }

  /** The processes of a result whose three roles ran in one. */
  public static Map<String, Result.Process> inEveryRole(Result.Process process) {
    Map<String, Result.Process> processes = new LinkedHashMap<>();
    for (Role role : Role.values()) {
      processes.put(role.label(), process);
    }
    return processes;
  }

  private static Optional<String> firstLine(String file, String start) {
    try (Stream<String> lines = Files.lines(Path.of(file))) {
      return lines.filter(line -> line.startsWith(start)).findFirst();
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  /** A last resort, since it can wait seconds for a name server. */
  private static String hostByResolver() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (IOException e) {
      return "localhost";
    }
  }
}
