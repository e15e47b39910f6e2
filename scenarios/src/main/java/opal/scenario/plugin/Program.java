package opal.scenario.plugin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import opal.net.input.InputException;
import opal.text.JsonObject;
import opal.text.JsonReader;
import opal.text.JsonValue;
import opal.text.Limits;
import opal.text.Names;

/** A plug-in's process, spoken to in lines of JSON. Closing it ends it and all that it started. */
final class Program implements AutoCloseable {
  /** Where this exists, the program gets a session, by which even its orphans can be found. */
  private static final Path SETSID = Path.of("/usr/bin/setsid");

  private static final boolean OWN_SESSION = Files.isExecutable(SETSID);

  /** The exit status of a process that Java has killed, on Unix and on Windows. */
  private static final int KILLED = File.separatorChar == '/' ? 128 + 9 : 1;

  /** How long a program gets to end by itself. */
  private static final long GRACE_MILLISECONDS = 1000;

  /** How long to wait for killed processes. One that is stuck in a system call may never die. */
  private static final long KILL_SECONDS = 10;

  private final Process process;
  private final Writer input;
  private final Reader output;
  private final Thread atExit = new Thread(this::kill);
  private final Thread afterProgram = new Thread(this::killOrphans, "plug-in orphans");

  /** Descendants seen so far. They cannot be listed once their parent has ended. */
  private final Set<ProcessHandle> descendants = ConcurrentHashMap.newKeySet();

  private boolean killed;

  Program(Path file) throws IOException {
    List<String> command = new ArrayList<>(List.of(file.toAbsolutePath().toString()));
    if (OWN_SESSION) {
      command.add(0, SETSID.toString());
    }
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    input = process.outputWriter(UTF_8);
    output = process.inputReader(UTF_8);
    try {
      Runtime.getRuntime().addShutdownHook(atExit);
    } catch (IllegalStateException shuttingDown) {
      kill();
      throw shuttingDown;
    }
    afterProgram.setDaemon(true);
    afterProgram.start();
  }

  /** Sends a message and returns the object that answers it. */
  JsonValue ask(JsonObject message) {
    var line = new StringBuilder();
    try {
      input.write(message.line() + "\n");
      input.flush();
      for (int c = output.read(); c != '\n'; c = output.read()) {
        if (c < 0) {
          throw ended();
        }
        if (line.append((char) c).length() > 16 * Limits.LINE) {
          throw new PluginException("wrote a line of more than 16 MB");
        }
      }
    } catch (IOException e) {
      throw ended();
    }
    try {
      return JsonReader.parse(line.toString());
    } catch (InputException e) {
      throw new PluginException(
          "answered "
              + Names.quote(line.toString())
              + ", which is not a JSON object; print anything else to stderr");
    }
  }

  /** Whether the program has exited with status 0. */
  boolean succeeded() {
    return !process.isAlive() && process.exitValue() == 0;
  }

  private PluginException ended() {
    boolean byItself = exited();
    kill();
    // On a busy machine the status can come long after the pipes close. A kill does not change
    // the status of a process that is already exiting.
    return new PluginException(
        byItself || (!process.isAlive() && process.exitValue() != KILLED)
            ? "ended with status " + process.exitValue() + " before it answered"
            : "closed its input or output before it answered");
  }

  private boolean exited() {
    try {
      return process.waitFor(GRACE_MILLISECONDS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Kills what outlives the program, which could hold its output open and so hide its end. */
  private void killOrphans() {
    try {
      process.waitFor();
      Thread.sleep(GRACE_MILLISECONDS);
      kill();
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Kills the program and all that it started, and waits for them, even if interrupted. A killed
   * process lives until it is next given a processor.
   */
  private synchronized void kill() {
    if (killed) {
      return;
    }
    killed = true;
    process.descendants().forEach(descendants::add);
    // The program goes first: if setsid has not run yet, there is no group to signal.
    process.toHandle().destroyForcibly();
    if (OWN_SESSION) {
      killGroup();
    }
    boolean interrupted = false;
    long start = System.nanoTime();
    while ((killSurvivors() || process.isAlive())
        && System.nanoTime() - start < TimeUnit.SECONDS.toNanos(KILL_SECONDS)) {
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Signals the whole process group at once, so that no member escapes by forking. */
  private void killGroup() {
    try {
      new ProcessBuilder("sh", "-c", "kill -9 -" + process.pid())
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    } catch (IOException noShell) {
      killSurvivors();
    }
  }

  /** Kills what the program started and is still running, and says whether there was any. */
  private boolean killSurvivors() {
    List<ProcessHandle> survivors =
        OWN_SESSION
            ? ProcessHandle.allProcesses().filter(this::survives).toList()
            : descendants.stream().filter(ProcessHandle::isAlive).toList();
    survivors.forEach(ProcessHandle::destroyForcibly);
    return !survivors.isEmpty();
  }

  /**
   * Whether a process is the program's and still runs. Java counts a zombie as alive, and in a
   * container nothing may ever collect it, so this reads the state from Linux.
   */
  private boolean survives(ProcessHandle other) {
    String stat;
    try {
      stat = Files.readString(Path.of("/proc", Long.toString(other.pid()), "stat"), ISO_8859_1);
    } catch (IOException goneOrNotLinux) {
      return descendants.contains(other) && other.isAlive();
    }
    // The line reads: pid (name) state parent group session ...
    String[] fields = stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 5);
    return fields.length == 5
        && !fields[0].equals("Z")
        && (fields[3].equals(Long.toString(process.pid())) || descendants.contains(other));
  }

  /** Closes the program's input, which asks it to end, and ends what is left a second later. */
  @Override
  public void close() {
    process.descendants().forEach(descendants::add);
    // A hung program may hold a writer blocked on its input, and closing that would block too.
    var closer =
        new Thread(
            new FutureTask<>(() -> {
              input.close();
              return true;
            }));
    closer.setDaemon(true);
    closer.start();
    exited();
    kill();
    afterProgram.interrupt();
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and finds nothing left to kill.
    }
  }
}
