package backchannel.lab.hosts;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Role;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/**
 * One machine for the length of a command: the release in its cache, a folder to work in, and a
 * watchdog that kills the roles and removes that folder when its connection closes, however that
 * comes about.
 *
 * <p>ssh hands every command to a shell. So commands hold only words that this program made, and
 * all that a user wrote goes by standard input.
 */
final class RemoteHost {
  /** The folder, in the working folder, for what a role leaves to be fetched. */
  static final String OUTPUT = "out";

  private static final String CACHE = "~/.cache/backchannel";
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./=:%\\[\\]-]+");

  /**
   * Unpacks the bundle $1 beside the cache's entries, then renames it into place, which fails
   * harmlessly if another has been quicker. It is one line with no quote, backslash or exclamation
   * mark, so that it means the same to sh, csh and fish.
   */
  private static final String INSTALL =
      String.join(
          "; ",
          "set -e",
          "mkdir -p " + CACHE,
          "cd " + CACHE,
          "if [ -f $1/" + Bundle.END_MARKER + " ]",
          "then touch -c $1",
          "echo " + Ssh.MARK + "present",
          "exit",
          "fi",
          "trap \"rm -rf $2\" EXIT",
          "trap \"exit 1\" HUP PIPE TERM",
          "mkdir -p $2/$1",
          "if [ -d $1 ]",
          "then [ -f $1/" + Bundle.END_MARKER + " ] || mv $1 $2/damaged",
          "fi",
          "echo " + Ssh.MARK + "missing",
          "tar -xmof - -C $2/$1",
          "[ -f $2/$1/" + Bundle.END_MARKER + " ]",
          "mv $2/$1 . || [ -f $1/" + Bundle.END_MARKER + " ]");

  /** Reads what a host sends. */
  interface Reader {
    void read(InputStream in) throws IOException;
  }

  private final HostsFile.Login login;
  private final String name;
  private final SshPlacement.Context context;
  private final String folder = "run-" + UUID.randomUUID();
  private final Set<String> installed = new HashSet<>();
  private final Ssh watchdog;
  private final List<String> connection;

  /** {@code name} is for messages, as in "bob (the receiver)". */
  RemoteHost(HostsFile.Login login, String name, SshPlacement.Context context) {
    this.login = login;
    this.name = name;
    this.context = context;
    install(context.release());
    // A stop must leave the watchdog alone, or it would kill the channel before it has reported.
    watchdog = script("Cannot work on " + name, new CompletableFuture<>(), "keep");
    try {
      String javaOptions = Objects.requireNonNullElse(System.getenv("BACKCHANNEL_JAVA_OPTS"), "");
      watchdog.tell(
          login.javaHome() + "\n" + login.python() + "\n" + javaOptions.replace('\n', ' ') + "\n");
      connection = List.of(watchdog.answer().split(" "));
    } catch (RuntimeException e) {
      watchdog.close();
      throw e;
    }
    Thread heartbeat = new Thread(this::discardHeartbeat, "keeper");
    heartbeat.setDaemon(true);
    heartbeat.start();
  }

  private void discardHeartbeat() {
    try {
      watchdog.output().transferTo(OutputStream.nullOutputStream());
    } catch (IOException ended) {
      // The role's own connection reports it.
    }
  }

  /** Copies the bundle unless it is there, and returns its path as a role sees it. */
  String install(Bundle bundle) {
    if (installed.add(bundle.key())) {
      String remote = "sh -c '" + INSTALL + "' sh " + bundle.key() + " new-" + UUID.randomUUID();
      String failure = "Cannot put " + bundle.subject() + " on " + name;
      try (Ssh ssh = new Ssh(login.destination(), remote, failure, context.stop())) {
        if (ssh.answer().equals("missing")) {
          context.notes().accept("Copying " + bundle.subject() + " to " + name + ".");
          ssh.feed(bundle::writeTo);
        }
      }
    }
    return "../" + bundle.key();
  }

  /** Copies a file into the working folder, as {@code content} reads it. */
  void put(Path file, Ssh.Feed content, String as) {
    context.notes().accept("Copying " + file + " to " + name + ".");
    try (Ssh ssh = script("Cannot copy " + file + " to " + name, context.stop(), "put", as)) {
      ssh.feed(content);
    }
  }

  /** Writes a file in the working folder. */
  void put(String text, String as) {
    try (Ssh ssh = script("Cannot write " + as + " on " + name, context.stop(), "put", as)) {
      ssh.feed(out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }
  }

  /** The names of the files in {@link #OUTPUT}. */
  List<String> outputs() {
    try (Ssh ssh = script("Cannot list the files on " + name, stopOfFetch(), "list")) {
      return List.of(ssh.answer().split(" "));
    }
  }

  /** What an interrupted run has made is still wanted. */
  private CompletableFuture<?> stopOfFetch() {
    return context.stop().isDone() ? new CompletableFuture<>() : context.stop();
  }

  /** Reads a file of the working folder, and returns only if it came whole. */
  void get(String file, Path target, Reader reader) {
    String failure = "Cannot bring " + target + " back from " + name;
    try (Ssh ssh = script(failure, stopOfFetch(), "get", file)) {
      ssh.closeInput();
      var unused = ssh.answer();
      reader.read(ssh.output());
      ssh.finish();
    } catch (IOException e) {
      throw new RunFailedException(failure + ": " + Failures.reason(e) + ".", e);
    }
  }

  /** The local command that starts a role here. */
  List<String> command(Role role, List<String> arguments) {
    List<String> words = new ArrayList<>(List.of(role.label()));
    words.addAll(arguments);
    return Ssh.command(login.destination(), remote("start", words));
  }

  /** The address at which ssh reached this machine, or else the name by which it did. */
  String ownAddress() {
    return connection.size() == 4 ? connection.get(2) : login.host();
  }

  /** The address from which this machine was reached. */
  String callerAddress() {
    return connection.size() == 4 ? connection.get(0) : "localhost";
  }

  /** Has the watchdog clean up. */
  void closeInput() {
    watchdog.closeInput();
  }

  /** Waits for that until the deadline. A watchdog that is cut off does it by itself. */
  void awaitClean(long deadlineNanos) {
    if (!watchdog.endsBy(deadlineNanos)) {
      watchdog.close();
    }
  }

  private Ssh script(String failure, CompletableFuture<?> stop, String verb, String... words) {
    return new Ssh(login.destination(), remote(verb, List.of(words)), failure, stop);
  }

  private String remote(String verb, List<String> words) {
    if (!words.stream().allMatch(PLAIN_WORD.asMatchPredicate())) {
      throw new IllegalArgumentException("A shell would interpret one of " + words);
    }
    String script = CACHE + "/" + context.release().key() + "/" + Bundle.SCRIPT;
    // The brackets of an IPv6 address would be a pattern.
    List<String> quoted =
        words.stream().map(word -> word.contains("[") ? "'" + word + "'" : word).toList();
    return String.join(" ", "exec sh", script, verb, folder, String.join(" ", quoted)).strip();
  }
}
