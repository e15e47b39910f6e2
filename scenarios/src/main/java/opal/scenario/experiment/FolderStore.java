package opal.scenario.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import opal.net.input.InputException;

/**
 * Keeps the runs of a campaign in one file each, under {@code .campaign} in the results. A file
 * appears whole or not at all, and a damaged one counts as missing, so a crash at any moment costs
 * only the runs under way.
 */
public final class FolderStore implements RunStore {
  /** Takes a store's files. */
  @FunctionalInterface
  public interface FileVisitor {
    /** Takes one file, with its path relative to the results. */
    void visit(Path relative, InputStream content) throws IOException;
  }

  private static final String FOLDER = ".campaign";
  private static final int FILES_PER_FOLDER = 1000;

  /**
   * Stands before the fingerprint. It changes only if the runs of two releases must not be mixed.
   */
  private static final int GENERATION = 1;

  /** The names of all that any release keeps in the store, unfinished files included. */
  private static final Pattern OWN =
      Pattern.compile("\\.?(fingerprint|verdict|\\d+\\.(run|failed))(\\.part|\\.opal-part)?");

  private final Path results;
  private final Path root;

  /** The store of a folder of results. */
  public FolderStore(Path results) {
    this.results = results;
    root = results.resolve(FOLDER);
  }

  @Override
  public Optional<Path> traceRoot() {
    return Optional.of(results);
  }

  /** Whether a campaign has been begun here. */
  public boolean begun() {
    return read(root.resolve("fingerprint"))
        .filter(bytes -> new String(bytes, UTF_8).matches("\\d+ \\p{XDigit}{64}\n"))
        .isPresent();
  }

  /** Refuses a store that another campaign has begun. */
  public void check(Campaign campaign) throws IOException {
    if (begun() && !Files.readString(root.resolve("fingerprint")).equals(fingerprint(campaign))) {
      throw new InputException(
          results.toString(),
          "its runs are of another scenario: a key, an input file, a plug-in or the release of opal"
              + " has changed. Use its scenario.yaml with the same files, or another --out");
    }
  }

  /**
   * Marks the store as this campaign's, unless it is begun. Refuses to write over what is no store.
   */
  public void begin(Campaign campaign) throws IOException {
    if (!begun()) {
      if (Files.exists(root.resolve("fingerprint"))) {
        throw new InputException(
                root.toString(),
                "opal did not write this, and would replace it; choose another folder")
            .see("out");
      }
      AtomicFile.write(root.resolve("fingerprint"), fingerprint(campaign));
    }
  }

  private static String fingerprint(Campaign campaign) {
    return GENERATION + " " + Fingerprint.of(campaign.resolved(), campaign.plugins()) + "\n";
  }

  @Override
  public Optional<RunResult> load(long number) {
    Path file = file(number, ".run");
    return InputException.within(file.toString(), () -> read(file).flatMap(RunCodec::decode));
  }

  @Override
  public Optional<RunFailure> failure(long number) {
    return read(file(number, ".failed")).map(RunCodec::decodeFailure);
  }

  @Override
  public void save(long number, RunResult result) throws IOException {
    AtomicFile.write(file(number, ".run"), new ByteArrayInputStream(RunCodec.encode(result)));
  }

  @Override
  public void fail(long number, RunFailure failure) throws IOException {
    AtomicFile.write(file(number, ".failed"), new ByteArrayInputStream(RunCodec.encode(failure)));
  }

  /** Gives a run's traces and then the run. In that order a copy is always safe to resume. */
  public void export(Campaign campaign, long number, FileVisitor each) throws IOException {
    List<Path> files =
        new ArrayList<>(campaign.files(number).stream().map(results::resolve).toList());
    files.add(file(number, load(number).isPresent() ? ".run" : ".failed"));
    for (Path file : files) {
      if (Files.isRegularFile(file)) {
        try (InputStream content = Files.newInputStream(file)) {
          each.visit(results.relativize(file), content);
        }
      }
    }
  }

  /**
   * Takes in a file from another store's {@link #export}, and counts it as progress if it is a run.
   */
  public void adopt(Path relative, InputStream content, CampaignListener listener)
      throws IOException {
    AtomicFile.write(results.resolve(relative), content);
    listener.advance(relative.startsWith(FOLDER) ? CampaignListener.PER_RUN : 0);
  }

  /** What was printed when the campaign was completed, if it has been. */
  public Optional<List<String>> verdict() {
    return read(root.resolve("verdict")).map(bytes -> new String(bytes, UTF_8).lines().toList());
  }

  /** Marks the campaign complete. Its runs are in the tables by now, so their files go. */
  public void complete(List<String> verdict) throws IOException {
    AtomicFile.write(root.resolve("verdict"), String.join("\n", verdict));
    deleteOwn(root.resolve("runs"));
  }

  /**
   * Deletes the store's own files, the runs first so that what is left is never taken for another
   * campaign's.
   */
  public void clear() throws IOException {
    if (begun()) {
      deleteOwn(root.resolve("runs"));
      Files.deleteIfExists(root.resolve("verdict"));
      deleteOwn(root);
    }
  }

  /**
   * Deletes the files of a store's names in and below a folder, and the folders that this leaves
   * empty.
   */
  private static void deleteOwn(Path folder) throws IOException {
    if (!Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (var children = Files.newDirectoryStream(folder)) {
      for (Path child : children) {
        String name = String.valueOf(child.getFileName());
        if (name.matches("\\d+")) {
          deleteOwn(child);
        } else if (OWN.matcher(name).matches() && Files.isRegularFile(child)) {
          Files.delete(child);
        }
      }
    }
    // This fails, as it should, on a folder that holds anything else.
    folder.toFile().delete();
  }

  private Path file(long number, String ending) {
    return root.resolve("runs/" + number / FILES_PER_FOLDER + "/" + number + ending);
  }

  private static Optional<byte[]> read(Path file) {
    try {
      return file.toFile().isFile() ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
