package opal.scenario;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a workspace of its own. */
abstract class WithWorkspace {
  @TempDir Path folder;
  Workspace work;

  @BeforeEach
  void open() {
    work = new Workspace(folder);
  }
}
