package opal.scenario.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.scenario.run.RunResult;

/**
 * The finished runs of a campaign, one file each under {@code .campaign} in the results. A file
 * appears whole or not at all, and a damaged one counts as missing, so a crash at any moment costs
 * only the runs under way.
 */
public final class RunStore {
  /** Takes a store's files. */
  @FunctionalInterface
  public interface FileVisitor {
    /** Takes one file, with its path relative to the results. */
    void visit(Path relative, InputStream content) throws IOException;
  }

  /** The store's folder within the results. */
  public static final String FOLDER = ".campaign";

  private static final int FILES_PER_FOLDER = 1000;

  private final Path results;
  private final Path root;

  /** The store of a folder of results. */
  public RunStore(Path results) {
    this.results = results;
    root = results.resolve(FOLDER);
  }

  /** The folder of results, into which runs write their traces. */
  public Path results() {
    return results;
  }

  /** Whether a campaign has been begun here. */
  public boolean begun() {
    return Files.exists(root.resolve("fingerprint"));
  }

  /** Marks the store as this campaign's, or refuses it if it is another's. */
  public void claim(Campaign campaign) throws IOException {
    String fingerprint = RunCodec.VERSION + " " + campaign.fingerprint() + "\n";
    if (!begun()) {
      write(root.resolve("fingerprint"), fingerprint.getBytes(UTF_8));
    }
    if (!Files.readString(root.resolve("fingerprint")).equals(fingerprint)) {
      throw new InputException(
          results.toString(),
          "its runs are of another scenario: a key, an input file, a plug-in or the release of opal"
              + " has changed. Use its scenario.yaml with the same files, or another --out");
    }
  }

  /** A finished run. */
  public Optional<RunResult> load(long number) {
    return read(file(number, ".run")).flatMap(RunCodec::decode);
  }

  /** Why a run failed. */
  public Optional<String> failure(long number) {
    return read(file(number, ".failed")).map(bytes -> new String(bytes, UTF_8));
  }

  void save(long number, RunResult result) throws IOException {
    write(file(number, ".run"), RunCodec.encode(result));
  }

  void fail(long number, String cause) throws IOException {
    write(file(number, ".failed"), cause.getBytes(UTF_8));
  }

  /** Gives every trace, and then every run. In that order a copy is always safe to resume. */
  public void forEachFile(FileVisitor each) throws IOException {
    for (Path folder : List.of(results.resolve("traces"), root.resolve("runs"))) {
      try (Stream<Path> files = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
        for (Iterator<Path> left =
                files
                    .filter(file -> Files.isRegularFile(file) && !file.toString().endsWith(".part"))
                    .iterator();
            left.hasNext(); ) {
          Path file = left.next();
          try (InputStream content = Files.newInputStream(file)) {
            each.visit(results.relativize(file), content);
          }
        }
      }
    }
  }

  /**
   * Takes in a file from another store's {@link #forEachFile}, and counts it as progress if it is a
   * run.
   */
  public void adopt(Path relative, InputStream content, Progress progress) throws IOException {
    write(results.resolve(relative), content);
    progress.advance(relative.startsWith(FOLDER) ? Progress.PER_RUN : 0);
  }

  /** What was printed when the campaign was completed, if it has been. */
  public Optional<List<String>> verdict() {
    return read(root.resolve("verdict")).map(bytes -> new String(bytes, UTF_8).lines().toList());
  }

  /** Marks the campaign complete. Its runs are in the tables by now, so their files go. */
  public void complete(List<String> verdict) throws IOException {
    write(root.resolve("verdict"), String.join("\n", verdict).getBytes(UTF_8));
    deleteTree(root.resolve("runs"));
  }

  /** Deletes a file or a folder with all in it, if it exists. */
  public static void deleteTree(Path top) throws IOException {
    if (Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)) {
      try (var children = Files.newDirectoryStream(top)) {
        for (Path child : children) {
          deleteTree(child);
        }
      }
    }
    Files.deleteIfExists(top);
  }

  private Path file(long number, String ending) {
    return root.resolve("runs/" + number / FILES_PER_FOLDER + "/" + number + ending);
  }

  private static Optional<byte[]> read(Path file) {
    try {
      return file.toFile().exists() ? Optional.of(Files.readAllBytes(file)) : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    write(file, new ByteArrayInputStream(bytes));
  }

  private static void write(Path file, InputStream content) throws IOException {
    Path part =
        Files.createDirectories(requireNonNull(file.getParent()))
            .resolve(file.getFileName() + ".part");
    Files.copy(content, part, StandardCopyOption.REPLACE_EXISTING);
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
