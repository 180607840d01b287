package backchannel.lab.dashboard;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;

/** A file of the page. Only those listed here are served, and none holds anything of a run. */
record Asset(String resource, String type) {
  private static final String SCRIPT = "text/javascript; charset=utf-8";
  private static final String STYLE = "text/css; charset=utf-8";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String SHA256 = "/META-INF/resources/webjars/js-sha256/0.11.0/build/";

  static final Map<String, Asset> BY_PATH =
      Map.ofEntries(
          Map.entry("/", new Asset("index.html", "text/html; charset=utf-8")),
          Map.entry("/icon.svg", new Asset("icon.svg", "image/svg+xml")),
          Map.entry("/page.css", new Asset("page.css", STYLE)),
          Map.entry("/uplot.css", new Asset(UPLOT + "uPlot.min.css", STYLE)),
          Map.entry("/uplot.js", new Asset(UPLOT + "uPlot.iife.min.js", SCRIPT)),
          Map.entry("/sha256.js", new Asset(SHA256 + "sha256.min.js", SCRIPT)),
          script("page.js"),
          script("text.js"),
          script("figures.js"),
          script("plots.js"),
          script("traffic.js"),
          script("constellation.js"),
          script("controls.js"));

  private static Map.Entry<String, Asset> script(String name) {
    return Map.entry("/" + name, new Asset(name, SCRIPT));
  }

  byte[] read() {
    try (InputStream in = Asset.class.getResourceAsStream(resource)) {
      return Objects.requireNonNull(in, resource).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
