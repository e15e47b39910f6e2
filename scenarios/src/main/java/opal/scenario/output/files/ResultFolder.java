package opal.scenario.output.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.experiment.AtomicFile;
import opal.scenario.experiment.FolderStore;
import opal.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The folder that a command writes, locked against other processes. Earlier results are never
 * replaced unasked, and a file that opal did not write is never replaced.
 */
public final class ResultFolder implements Closeable {
  /** What to do about earlier results. */
  public enum Earlier {
    REFUSE,
    OVERWRITE,
    /** Go on with a campaign. */
    RESUME,
    /** Go on with a live run. */
    RESUME_LIVE
  }

  private static final String LOCK = ".lock";

  private final Path path;
  private final FileChannel lock;
  private final boolean madeLock;
  private final Earlier earlier;
  private @Nullable Manifest manifest;
  private boolean entered;

  private ResultFolder(Path path, Earlier earlier) throws IOException {
    this.path = path;
    this.earlier = earlier;
    madeLock = !Files.exists(path.resolve(LOCK));
    lock =
        FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (!tryLock()) {
      lock.close();
      throw new InputException(
              path.toString(),
              "another opal process is writing to this folder; wait for it, or choose another")
          .see("out");
    }
  }

  private boolean tryLock() throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Takes the given folder or else a new one, or throws {@link InputException}. */
  public static ResultFolder open(Optional<Path> given, Earlier earlier, String name) {
    return given.map(path -> at(path, earlier)).orElseGet(() -> fresh(name));
  }

  /** Makes a new folder under {@code results}, named for the work and numbered. */
  private static ResultFolder fresh(String name) {
    Path parent = Path.of("results");
    String stem =
        name.replaceAll("[^\\p{L}\\p{N}]+", "-")
            .replaceAll("^-|-$", "")
            .replaceAll("(?<=.{40}).+", "");
    try {
      Files.createDirectories(parent);
      for (int number = 1; ; number++) {
        Path path = parent.resolve((stem.isEmpty() ? "run" : stem) + "-" + number);
        if (path.toFile().mkdir()) {
          return new ResultFolder(path, Earlier.REFUSE);
        }
        // If the name is free, making the folder failed for another reason, which this call
        // reports.
        if (!Files.exists(path)) {
          return new ResultFolder(Files.createDirectory(path), Earlier.REFUSE);
        }
      }
    } catch (IOException e) {
      throw InputException.of(parent, "cannot write results here", e);
    }
  }

  /** Takes the given folder, making it if need be. */
  private static ResultFolder at(Path path, Earlier earlier) {
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
      }
      var folder = new ResultFolder(path, earlier);
      try {
        folder.refuseEarlierResults();
      } catch (IOException | InputException e) {
        folder.close();
        throw e;
      }
      return folder;
    } catch (IOException e) {
      throw InputException.of(path, "cannot write results here", e);
    }
  }

  private Manifest manifest() throws IOException {
    if (manifest == null) {
      manifest = new Manifest(path);
    }
    return manifest;
  }

  private void refuseEarlierResults() throws IOException {
    var store = new FolderStore(path);
    if (earlier == Earlier.RESUME_LIVE) {
      // A trace that a crash cut short is still ours: resuming copies its readable rows.
      manifest().keepIfCut(ResultNames.LIVE_TRACE);
    }
    boolean empty = manifest().isEmpty();
    boolean allowed = earlier == Earlier.OVERWRITE || resumes() || resumesLive();
    if (!allowed && (store.begun() || !empty)) {
      refuseWithoutTrace();
      boolean unfinished = store.begun() && store.verdict().isEmpty();
      boolean resumable = unfinished || holdsLiveRun();
      var refusal =
          new InputException(
              path.toString(),
              "the folder holds earlier results; choose another, or overwrite them"
                  + (resumable ? ", or resume the " + (unfinished ? "" : "live ") + "run" : ""));
      throw resumable ? refusal.see("out", "overwrite", "resume") : refusal.see("out", "overwrite");
    }
  }

  /** Earlier results may be all that is left of a run, so overwriting them is not advised here. */
  private void refuseWithoutTrace() {
    Path trace = path.resolve(ResultNames.LIVE_TRACE);
    boolean resuming = earlier == Earlier.RESUME_LIVE;
    if (Files.exists(trace) && !holdsLiveRun()) {
      throw new InputException(
              trace.toString(),
              "this trace of an earlier run is damaged or has been changed; restore it, or choose"
                  + " another folder"
                  + (resuming ? "" : ". If it was only cut short, the live run can resume from it"))
          .see("out", "resume");
    }
    if (resuming) {
      throw new InputException(
              path.toString(),
              "the folder holds earlier results, but no "
                  + ResultNames.LIVE_TRACE
                  + " to go on from; restore it, or choose another folder")
          .see("out");
    }
  }

  /** Whether the command goes on with a live run that was begun here. */
  public boolean resumesLive() {
    return earlier == Earlier.RESUME_LIVE && holdsLiveRun();
  }

  private boolean holdsLiveRun() {
    return manifest != null && manifest.lists(ResultNames.LIVE_TRACE);
  }

  /** Whether the command goes on with a campaign that was begun here. */
  public boolean resumes() {
    return earlier == Earlier.RESUME && new FolderStore(path).begun();
  }

  /**
   * Declares the files that the command may write beside its log, before it writes any. Earlier
   * results are then removed, if that was asked for.
   *
   * @param scenario what the command will save as its scenario; a file with just that text is not
   *     in the way
   * @throws InputException if any file in the way is not as opal left it; nothing is then changed
   */
  public void claim(Stream<Path> files, Optional<Setting> scenario) throws IOException {
    List<String> names =
        Stream.concat(files.map(Manifest::name), Stream.of(ResultNames.LOG)).toList();
    List<String> foreign = new ArrayList<>();
    for (String name : names) {
      if (isInTheWay(name) && !(name.equals(ResultNames.SCENARIO) && holds(scenario))) {
        foreign.add(name);
      }
    }
    if (!foreign.isEmpty()) {
      throw new InputException(
              path.toString(),
              "the folder holds "
                  + Names.some(foreign, 3)
                  + ", which results would replace but opal did not write, or which changed since;"
                  + " move "
                  + (foreign.size() == 1 ? "it" : "them")
                  + ", or choose another folder")
          .see("out");
    }
    if (earlier == Earlier.OVERWRITE) {
      refuseToRemoveNetwork(scenario);
      // The first release kept no manifest, so its folders are recognised by the files that are
      // about to be deleted. The manifest is therefore saved first.
      manifest().enter(List.of());
      new FolderStore(path).clear();
      manifest().deleteFiles();
    }
    // Adding to the log of a finished campaign leaves the list as it is.
    entered = names.size() > 1 || !manifest().lists(ResultNames.LOG);
    if (entered) {
      manifest().enter(names);
    }
  }

  /** A replay's {@code network.csv} is a result, and may also be the scenario's input. */
  private void refuseToRemoveNetwork(Optional<Setting> scenario) throws IOException {
    if (scenario.flatMap(root -> Overrides.get(root, "network.file")).orElse(null)
            instanceof Setting.Text file
        && Files.isRegularFile(Path.of(file.text()))) {
      Path input = Path.of(file.text()).toRealPath();
      Path folder = path.toRealPath();
      if (input.startsWith(folder) && manifest().lists(Manifest.name(folder.relativize(input)))) {
        throw new InputException(
                "overwriting would remove "
                    + file.text()
                    + ", which is network.file; choose another folder")
            .see("out", "overwrite");
      }
    }
  }

  private boolean isInTheWay(String name) throws IOException {
    Path file = path.resolve(name);
    for (Path parent = Path.of(name).getParent(); parent != null; parent = parent.getParent()) {
      if (Files.exists(path.resolve(parent), LinkOption.NOFOLLOW_LINKS)
          && !Files.isDirectory(path.resolve(parent))) {
        return true;
      }
    }
    return !manifest().lists(name) && Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  private boolean holds(Optional<Setting> scenario) throws IOException {
    Path file = path.resolve(ResultNames.SCENARIO);
    return scenario.isPresent()
        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && Arrays.equals(
            Files.readAllBytes(file), YamlWriter.write(scenario.get()).getBytes(UTF_8));
  }

  public Path path() {
    return path;
  }

  /** Writes {@code scenario.yaml}. */
  public void writeScenario(Setting resolved) throws IOException {
    AtomicFile.write(path.resolve(ResultNames.SCENARIO), YamlWriter.write(resolved));
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (entered) {
        manifest().recordChecksums();
      } else if (madeLock) {
        Files.deleteIfExists(path.resolve(LOCK));
      }
    }
  }
}
