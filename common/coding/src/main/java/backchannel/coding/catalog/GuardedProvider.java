package backchannel.coding.catalog;

import backchannel.coding.CodeProvider;
import backchannel.coding.Key;
import backchannel.coding.text.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A plug-in's name, description and keys: asked for once, and checked. */
abstract class GuardedProvider implements CodeProvider {
  final Guard guard;

  private final PluginFile source;
  private final String name;
  private final String description;
  private final List<Key<?>> keys;
  private final boolean sequential;

  /** {@code reserved} are the keys that the code's section of an experiment already has. */
  GuardedProvider(CodeProvider plugin, PluginFile source, String kind, Set<String> reserved) {
    this.source = source;
    Guard nameless =
        new Guard("The plug-in " + plugin.getClass().getName() + " (" + source.name() + ")");
    name = nameless.call("name", plugin::name);
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}") || name.equalsIgnoreCase("null")) {
      throw nameless.fault(
          "is named " + Names.quote(name) + ", but a name is up to 64 letters, digits and hyphens");
    }
    guard = new Guard("The plug-in " + kind + " '" + name + "' (" + source.name() + ")");
    description = guard.call("description", plugin::description).strip().replaceAll("\\s+", " ");
    keys = guard.call("keys", () -> List.copyOf(plugin.keys()));
    sequential = guard.call("sequential", plugin::sequential);
    Set<String> taken = new HashSet<>(reserved);
    taken.add(Names.fold(PluginFile.CHECKSUM_KEY));
    for (Key<?> key : keys) {
      if (!taken.add(Names.fold(key.name()))) {
        throw guard.fault("has the key '" + key.name() + "', whose name is already in use");
      }
    }
  }

  final PluginFile source() {
    return source;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final List<Key<?>> keys() {
    return keys;
  }

  @Override
  public final boolean sequential() {
    return sequential;
  }
}
