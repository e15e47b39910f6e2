package opal.scenario.cli;

import opal.scenario.output.text.ListText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code opal list}. */
@Command(
    name = "list",
    description = "Show the bundled scenarios, schedulers, models and generators.")
final class ListCommand implements Runnable {
  private final Main main;

  @Mixin private final PluginOptions plugins = new PluginOptions();

  ListCommand(Main main) {
    this.main = main;
  }

  @Override
  public void run() {
    main.terminal.print(ListText.lines(plugins.load()));
  }
}
