package backchannel.deploy;

import backchannel.experiment.result.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The three hosts of deploy/testnet, and a sandbox whose ssh reaches them. */
final class TestNetwork implements AutoCloseable {
  static final String CHANNEL_ADDRESS = "10.49.91.2";

  private static final String SCRIPT = Path.of("testnet").toAbsolutePath().toString();

  final Sandbox sandbox = new Sandbox();

  TestNetwork() throws IOException {
    sandbox.frugal().exec("bash", SCRIPT, "up", "net").exits(0);
    sandbox.env("PATH", sandbox.path("net/bin") + ":" + System.getenv("PATH"));
    sandbox.write("link.yaml", Runs.LIGHT);
  }

  /** Starts one of the script's verbs for a host. */
  Program start(String verb, Role host, String... arguments) {
    return sandbox.exec(
        Stream.concat(Stream.of("bash", SCRIPT, verb, "net", host.label()), Stream.of(arguments))
            .toList());
  }

  /** Does one of them, and returns what it printed. */
  String make(String verb, Role host, String... arguments) {
    return start(verb, host, arguments).exits(0).out().strip();
  }

  /** Opens a connection to that host, which every later ssh shares. */
  void shareConnection(Role host) throws IOException {
    Files.writeString(
        sandbox.path("net/ssh-config"),
        "Match all\nControlMaster auto\nControlPersist yes\nControlPath "
            + sandbox.path("%n")
            + "\n",
        StandardOpenOption.APPEND);
    ssh(host.label(), "true");
  }

  /** By its path, since a command's own name is not looked up on the sandbox's PATH. */
  void ssh(String... arguments) {
    sandbox
        .exec(
            Stream.concat(Stream.of(sandbox.path("net/bin/ssh").toString()), Stream.of(arguments))
                .toList())
        .exits(0);
  }

  /** Starts {@link Runs#LIGHT} on the three hosts, in a process group of its own. */
  Program run(String out, String... arguments) {
    List<String> all = new ArrayList<>(List.of("setsid", Sandbox.LAUNCHER.toString()));
    all.addAll(List.of("run", "link.yaml", "--hosts=net/hosts.yaml", "--json", "--out=" + out));
    all.addAll(List.of(arguments));
    return sandbox.exec(all);
  }

  List<ProcessHandle> processes(Role host) {
    return make("exec", host, "sh", "-c", "exec ip netns pids \"$(ip netns identify)\"")
        .lines()
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
        .filter(Program::isRunning)
        .toList();
  }

  /** Waits until each host has no process but its sshd, and no file but the release. */
  void awaitClean(Program run) {
    for (Role host : Role.values()) {
      Path cache = sandbox.path("net/" + host.label() + "/.cache/backchannel");
      run.until(
          "a clean " + host.label(),
          () -> processes(host).size() == 1 && Runs.namesIn(cache).size() == 1);
    }
  }

  @Override
  public void close() throws IOException {
    try (sandbox) {
      sandbox.exec("bash", SCRIPT, "down", "net").exits(0);
    }
  }
}
