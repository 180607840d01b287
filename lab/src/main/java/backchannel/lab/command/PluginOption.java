package backchannel.lab.command;

import backchannel.coding.catalog.Catalog;
import backchannel.lab.plugin.Plugins;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The option {@code --plugins}. */
public final class PluginOption {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "A folder with more codes, in jars or in Python files.")
  private @Nullable Path folder;

  private @Nullable Catalog catalog;

  /** The built-in codes and the plug-ins, which are loaded once. */
  public Catalog catalog() {
    if (folder == null) {
      return Catalog.builtIn();
    }
    if (catalog == null) {
      PluginOutput.divert();
      catalog = Plugins.load(folder);
    }
    return catalog;
  }

  /** The folder as an absolute path, to hand to another process. */
  public @Nullable Path folder() {
    return folder == null ? null : folder.toAbsolutePath();
  }

  /** Lets the commands that use no codes take the option too, so a script can always pass it. */
  public static final class Everywhere implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec program) {
      for (CommandLine command : program.subcommands().values()) {
        CommandSpec spec = command.getCommandSpec();
        if (spec.subcommands().isEmpty() && spec.findOption("--plugins") == null) {
          spec.addOption(OptionSpec.builder("--plugins").type(String.class).hidden(true).build());
        }
      }
      return program;
    }
  }
}
