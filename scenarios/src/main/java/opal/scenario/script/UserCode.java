package opal.scenario.script;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import opal.net.input.InputException;
import opal.net.packet.Network;
import opal.scenario.config.Extensions;
import opal.scenario.plugin.PartType;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.Service;

/** The code that a script adds to its scenario. The saved scenario says that it lacks it. */
final class UserCode {
  private final Keys keys;
  private final List<Plugin> plugins = new ArrayList<>();
  private final List<Consumer<Network>> hooks = new ArrayList<>();

  UserCode(Keys keys) {
    this.keys = keys;
  }

  void load(List<Plugin> loaded) {
    plugins.addAll(loaded);
  }

  void provide(Service service, String name, Object provider) {
    plugins.add(
        new Plugin(service, name, requireNonNull(provider, service.noun()), Keys.caller().place()));
    keys.addCode(service.noun() + " " + name);
  }

  void providePart(Service service, String name, Supplier<?> maker) {
    requireNonNull(maker, "maker");
    provide(service, name, new PartType(name, "", options -> maker.get()));
  }

  void hook(String what, Consumer<Network> hook) {
    keys.addCode(what);
    String place = Keys.caller().place();
    hooks.add(network -> {
      try {
        hook.accept(network);
      } catch (InputException e) {
        throw e.at(place);
      }
    });
  }

  Extensions extensions() {
    return new Extensions(List.copyOf(plugins), List.copyOf(hooks));
  }
}
