package backchannel.lab.report;

import static backchannel.lab.report.Text.escape;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.store.ResultFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An HTML page that needs no other file and no network. Whatever it is given is shown as text. */
public final class Page {
  private static final String PLOTS = "plots";
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #111; background: #fff;
             max-width: 1400px; margin: 0 auto; padding: 1rem 1.5rem 3rem; }
      h1 { font-size: 1.6rem; overflow-wrap: anywhere; }
      h2 { font-size: 1.2rem; margin-top: 2rem; border-bottom: 1px solid #ccc; overflow-wrap: anywhere; }
      p { max-width: 75ch; overflow-wrap: break-word; }
      .warning { background: #fff4e0; border-left: 4px solid #d55e00; padding: .4rem .8rem; }
      .table, pre { overflow-x: auto; margin: 1rem 0; }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { text-align: left; vertical-align: top; padding: .25rem 1.2rem .25rem 0;
               border-bottom: 1px solid #e4e4e4; }
      th { border-bottom-color: #888; }
      figure { display: inline-block; vertical-align: top; width: 680px; max-width: 100%;
               margin: 1rem 0; break-inside: avoid; }
      svg { max-width: 100%; height: auto; }
      figcaption { font-size: .87rem; color: #444; margin: 0 3.5% 0 11%; }
      summary { cursor: pointer; }
      </style>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);
  private final Map<String, String> files = new LinkedHashMap<>();

  public Page(String title) {
    element("title", title);
    element("h1", title);
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page paragraph(String text) {
    return element("p", text);
  }

  public Page warning(String text) {
    html.append("<p class=\"warning\">").append(escape(text)).append("</p>\n");
    return this;
  }

  /** Adds preformatted text, folded away under its summary. */
  public Page details(String summary, String text) {
    html.append("<details>");
    element("summary", summary).element("pre", text);
    html.append("</details>\n");
    return this;
  }

  public Page table(List<String> header, List<List<String>> rows) {
    html.append("<div class=\"table\"><table>\n");
    row("th", header);
    for (List<String> cells : rows) {
      row("td", cells);
    }
    html.append("</table></div>\n");
    return this;
  }

  /** Adds a plot, whose picture and data are also saved under plots/. */
  public Page plot(Plot plot, String caption) {
    String svg = plot.svg();
    if (files.put(plot.name() + ".svg", svg) != null) {
      throw new IllegalArgumentException("Two plots are named " + plot.name());
    }
    files.put(plot.name() + ".csv", plot.csv());
    String link = " <a href=\"" + PLOTS + "/" + plot.name();
    html.append("<figure>").append(svg).append("<figcaption>").append(escape(caption));
    html.append(link).append(".svg\">SVG</a>").append(link).append(".csv\">CSV</a>");
    html.append("</figcaption></figure>\n");
    return this;
  }

  /** Saves the page in a folder that exists, and returns its report.html. */
  public Path write(Path folder) {
    Path plots = folder.resolve(PLOTS);
    try {
      if (!files.isEmpty() && !Files.isDirectory(plots)) {
        Files.createDirectory(plots);
      }
    } catch (IOException e) {
      throw new RunFailedException(
          "Cannot make the folder " + plots + ": " + Failures.reason(e) + ".", e);
    }
    files.forEach((name, text) -> ResultFolder.write(plots.resolve(name), text));
    Path page = folder.resolve("report.html");
    ResultFolder.write(page, html + "</html>\n");
    return page;
  }

  private void row(String tag, List<String> cells) {
    html.append("<tr>");
    for (String cell : cells) {
      element(tag, cell);
    }
    html.append("</tr>\n");
  }

  private Page element(String tag, String text) {
    html.append('<').append(tag).append('>').append(escape(text));
    html.append("</").append(tag).append(">\n");
    return this;
  }
}
