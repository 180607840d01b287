package backchannel.lab;

import backchannel.lab.bench.BenchCommand;
import backchannel.lab.code.CodeCommand;
import backchannel.lab.command.ChannelCommand;
import backchannel.lab.command.PluginOption;
import backchannel.lab.command.Program;
import backchannel.lab.command.ReceiverCommand;
import backchannel.lab.command.TransmitterCommand;
import backchannel.lab.paper.PaperCommand;
import backchannel.lab.plan.PlanCommand;
import backchannel.lab.replay.ReplayCommand;
import backchannel.lab.report.ReportCommand;
import backchannel.lab.slurm.TaskCommand;
import backchannel.lab.theory.DesignCommand;
import backchannel.lab.theory.ExponentCommand;
import picocli.CommandLine.Command;

/** The {@code backchannel} command. */
@Command(
    name = "backchannel",
    description = "A real-time software-defined radio testbed for feedback codes.",
    modelTransformer = PluginOption.Everywhere.class,
    subcommands = {
      RunCommand.class,
      ChannelCommand.class,
      TransmitterCommand.class,
      ReceiverCommand.class,
      ReplayCommand.class,
      CodeCommand.class,
      SweepCommand.class,
      TaskCommand.class,
      PlanCommand.class,
      ReportCommand.class,
      BenchCommand.class,
      PaperCommand.class,
      DesignCommand.class,
      ExponentCommand.class,
      CompletionCommand.class
    })
public final class Main {
  Main() {}

  public static void main(String[] args) {
    Program.main(new Main(), args);
  }
}
