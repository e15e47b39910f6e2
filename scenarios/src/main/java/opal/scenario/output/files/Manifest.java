package opal.scenario.output.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import opal.net.input.InputException;
import opal.scenario.experiment.AtomicFile;

/**
 * The list of the files that opal wrote into a folder, kept there as {@code .opal-files}. A name is
 * entered before its file is written, and gets the file's size and checksum when the command ends.
 * A file that no longer matches them is the user's. One without them, as after a crash, is judged
 * by how it begins.
 */
final class Manifest {
  private static final String FILE = ".opal-files";
  private static final String HEADER =
      "# The files that opal wrote here, format 1: size:CRC-32 and name.";
  private static final String NO_CHECKSUM = "-";

  /** Only names such as opal writes are believed, so that no entry leads out of the folder. */
  private static final Pattern ENTRY =
      Pattern.compile("(-|\\d+:\\p{XDigit}+) ((?:traces/(?:point-\\d+/)?)?[^/\\\\:]*\\w)");

  private final Path folder;
  private final NavigableMap<String, String> checksums = new TreeMap<>();

  /** The checksums of the listed files that are no longer as opal left them. */
  private final Map<String, String> changed = new TreeMap<>();

  /**
   * Reads the folder's list, or works one out. It keeps only the files that are still as opal left
   * them.
   */
  Manifest(Path folder) throws IOException {
    this.folder = folder;
    Path file = folder.resolve(FILE);
    if (Files.exists(file)) {
      List<String> lines = new String(Files.readAllBytes(file), UTF_8).lines().toList();
      if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
        throw new InputException(
                file.toString(), "this release of opal did not write it; choose another folder")
            .see("out");
      }
      lines.stream()
          .map(ENTRY::matcher)
          .filter(Matcher::matches)
          .forEach(entry -> checksums.put(entry.group(2), entry.group(1)));
    } else {
      FirstReleaseFiles.names(folder).forEach(name -> checksums.put(name, NO_CHECKSUM));
    }
    for (String name : List.copyOf(checksums.keySet())) {
      String checksum = requireNonNull(checksums.get(name));
      if (!isAsLeft(folder.resolve(name), checksum)) {
        checksums.remove(name);
        changed.put(name, checksum);
      }
    }
  }

  /** A relative path as it is listed. */
  static String name(Path relative) {
    return relative.toString().replace(File.separatorChar, '/');
  }

  private static boolean isAsLeft(Path file, String checksum) throws IOException {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
        && (checksum.equals(NO_CHECKSUM)
            ? ResultNames.looksWritten(file)
            : checksum.equals(checksum(file)));
  }

  private static String checksum(Path file) throws IOException {
    try (var in = new CheckedInputStream(Files.newInputStream(file), new CRC32())) {
      return in.transferTo(OutputStream.nullOutputStream())
          + ":"
          + Long.toHexString(in.getChecksum().getValue());
    }
  }

  /**
   * Lists a file again if it has been cut short since its checksum was taken, but begins as it
   * should.
   */
  void keepIfCut(String name) throws IOException {
    String checksum = changed.getOrDefault(name, NO_CHECKSUM);
    Path file = folder.resolve(name);
    if (!checksum.equals(NO_CHECKSUM)
        && isAsLeft(file, NO_CHECKSUM)
        && Files.size(file) < Double.parseDouble(checksum.substring(0, checksum.indexOf(':')))) {
      checksums.put(name, NO_CHECKSUM);
    }
  }

  boolean isEmpty() {
    return checksums.isEmpty();
  }

  boolean lists(String name) {
    return checksums.containsKey(name);
  }

  /** Enters names that are about to be written. */
  void enter(Collection<String> names) throws IOException {
    names.forEach(name -> checksums.put(name, NO_CHECKSUM));
    save();
  }

  /** Deletes the listed files, and the folders that this leaves empty. */
  void deleteFiles() throws IOException {
    NavigableSet<Path> folders = new TreeSet<>(Comparator.reverseOrder());
    for (String name : checksums.keySet()) {
      Files.deleteIfExists(folder.resolve(name));
      for (Path parent = Path.of(name).getParent(); parent != null; parent = parent.getParent()) {
        folders.add(folder.resolve(parent));
      }
    }
    checksums.clear();
    // Deleting fails, as it should, on a folder that holds anything else.
    folders.stream()
        .filter(each -> !Files.isSymbolicLink(each))
        .forEach(each -> each.toFile().delete());
  }

  /**
   * Drops the names that were not used, and records the checksums of the files that were. The log
   * stays open to additions.
   */
  void recordChecksums() throws IOException {
    for (String name : List.copyOf(checksums.keySet())) {
      Path file = folder.resolve(name);
      if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
        checksums.remove(name);
      } else if (NO_CHECKSUM.equals(checksums.get(name)) && !name.equals(ResultNames.LOG)) {
        checksums.put(name, checksum(file));
      }
    }
    save();
  }

  private void save() throws IOException {
    var text = new StringBuilder(HEADER + "\n");
    checksums.forEach(
        (name, checksum) -> text.append(checksum).append(' ').append(name).append('\n'));
    AtomicFile.write(folder.resolve(FILE), text.toString());
  }
}
