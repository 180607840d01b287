package backchannel.lab.report;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The report on saved runs and sweeps. */
public final class Reports {
  /** A sweep can give a different warning at every point; its saved results keep them all. */
  private static final int MOST_WARNINGS = 8;

  private Reports() {}

  /** The result that a run saved in its folder. */
  public static Result readRun(Path folder) {
    return SavedResults.read(folder, folder.toString()).results().get(0);
  }

  /**
   * Writes report.html and plots/ into {@code out}, a folder that exists, and returns the page.
   *
   * @throws backchannel.coding.BadInputException if a folder holds no readable result
   */
  public static Path write(List<Path> savedFolders, Path out) {
    return page(savedFolders, PlotOptions.NONE).write(out);
  }

  /** The page on these folders, each given as itself or as its result file. */
  public static Page page(List<Path> savedFolders, PlotOptions options) {
    List<SavedResults> folders =
        read(savedFolders.stream().map(Reports::folderOf).toList(), options.labels());
    Page page =
        new Page(
            folders.size() == 1
                ? "backchannel: " + folders.get(0).name()
                : "backchannel: " + folders.size() + " results compared");
    folders.forEach(saved -> addWarnings(page, saved, folders.size() > 1));
    List<SavedResults> runs = folders.stream().filter(saved -> !saved.isSweep()).toList();
    TrafficPlots.add(page, runs);
    if (!runs.isEmpty()) {
      Tables.addRuns(page, runs);
    }
    for (SavedResults run : runs) {
      if (!run.results().get(0).mixedSettings().isEmpty()) {
        page.heading("Settings of " + run.name());
        Tables.addSettings(page, run.results().get(0));
      }
    }
    Collection<Curves> sets = Curves.of(folders, options);
    addErrorRates(page, sets, options);
    GainPlots.add(page, sets);
    RunPlots.addPowers(page, runs);
    SpectrumPlots.add(page, folders);
    RunPlots.addResponses(page, runs);
    RunPlots.addLatency(page, runs);
    for (SavedResults saved : folders) {
      page.heading((saved.isSweep() ? "Points of " : "Timeline of ") + saved.name());
      if (saved.isSweep()) {
        Tables.addSweep(page, saved);
        Tables.addFailed(page, saved);
      } else {
        RunPlots.addTimeline(page, saved, runs.size() == 1 ? "" : "-" + (runs.indexOf(saved) + 1));
      }
      if (!saved.results().isEmpty()) {
        page.details(
            saved.isSweep() ? "The experiment of the first point" : "The experiment",
            Json.pretty(saved.results().get(0).experiment()));
      }
    }
    return page;
  }

  /**
   * Reads each folder once, and names it by its label, or as little of its path as tells it from
   * the rest.
   */
  private static List<SavedResults> read(List<Path> given, List<String> labels) {
    if (!labels.isEmpty() && labels.size() != given.size()) {
      throw new BadInputException(
          "Give one --label for each folder, in their order: %d, not %d."
              .formatted(given.size(), labels.size()));
    }
    Map<Path, Path> folders = new LinkedHashMap<>();
    given.forEach(folder -> folders.putIfAbsent(folder.toAbsolutePath().normalize(), folder));
    List<SavedResults> saved = new ArrayList<>();
    folders.forEach(
        (full, folder) -> {
          Path name = full;
          for (int first = 0; first < full.getNameCount(); first++) {
            Path tail = full.subpath(first, full.getNameCount());
            if (folders.keySet().stream().filter(other -> other.endsWith(tail)).count() == 1) {
              name = tail;
            }
          }
          saved.add(
              SavedResults.read(
                  folder, labels.isEmpty() ? name.toString() : labels.get(given.indexOf(folder))));
        });
    return saved;
  }

  private static void addWarnings(Page page, SavedResults saved, boolean named) {
    List<String> warnings = new ArrayList<>(saved.warnings());
    String subject = saved.isSweep() ? "The sweep" : "The run";
    for (Result result : saved.results()) {
      if (result.status() == Result.Status.INTERRUPTED) {
        warnings.add(0, subject + " was stopped early; these are its results so far.");
      } else if (result.status() == Result.Status.FAILED) {
        warnings.add(0, subject + " failed. " + (result.error() == null ? "" : result.error()));
      }
      warnings.addAll(result.warnings());
    }
    if (!saved.failed().isEmpty()) {
      warnings.add(
          0,
          saved.failed().size()
              + " of the sweep's points failed, and are in no plot. A table below gives the causes.");
    }
    List<String> distinct = warnings.stream().distinct().toList();
    String prefix = named ? saved.name() + ": " : "";
    int shown = saved.isSweep() ? Math.min(MOST_WARNINGS, distinct.size()) : distinct.size();
    distinct.subList(0, shown).forEach(warning -> page.warning(prefix + warning));
    if (shown < distinct.size()) {
      page.details(
          prefix + (distinct.size() - shown) + " more warnings",
          String.join("\n", distinct.subList(shown, distinct.size())));
    }
  }

  private static void addErrorRates(Page page, Collection<Curves> sets, PlotOptions options) {
    if (sets.size() > 1 && options.shapesX()) {
      throw new BadInputException(
          "These results have different x axes, %s, so --x-range and --x-label need one chosen with --x."
              .formatted(String.join(" and ", sets.stream().map(Curves::xKey).toList())));
    }
    page.heading("Error rates");
    int plotted = 0;
    for (Curves set : sets) {
      List<ErrorRates.Curve> curves = set.curves();
      if (curves.isEmpty()) {
        continue;
      }
      String suffix = plotted++ == 0 ? "" : "-" + plotted;
      ErrorRates rates = new ErrorRates(set.xKey(), curves, options);
      String common = set.common();
      page.plot(
          rates.frames("fer" + suffix, common.isEmpty() ? "Frame error rate" : common),
          rates.framesCaption());
      if (rates.results().anyMatch(result -> result.inner().blockErrorRate() != null)) {
        page.plot(
            rates.blocks("bler" + suffix, common.isEmpty() ? "Block error rate" : common),
            rates.blocksCaption());
      }
      if (rates.results().anyMatch(result -> result.ber() != null)) {
        page.plot(
            rates.bits("ber" + suffix, common.isEmpty() ? "Bit error rate" : common),
            rates.bitsCaption());
      }
      if (ExperimentKeys.isSnr(set.xKey())) {
        GoodputPlots.add(page, curves, common.isEmpty() ? "Goodput" : common, suffix);
      }
    }
    if (plotted == 0) {
      page.paragraph("No frame was counted.");
    }
  }

  /** The result file stands for its folder. */
  private static Path folderOf(Path path) {
    boolean resultFile =
        path.endsWith(SavedResults.RUN_FILE) || path.endsWith(SavedResults.SWEEP_FILE);
    return resultFile && Files.isRegularFile(path) ? path.resolveSibling(".") : path;
  }
}
