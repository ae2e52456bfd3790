package io.m2ad.plots;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.m2ad.protocol.Alert;
import io.m2ad.protocol.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.StringJoiner;

/** One HTML file with an asset's alerts and plots, which needs no server and loads nothing. */
public final class Report {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String OWN = "/META-INF/resources/static/";

  private Report() {}

  /** What the page's script shows, all of it as text. */
  private record Content(String title, List<String> notes, List<Alert> alerts, Plots plots) {}

  public static String of(String title, List<String> notes, List<Alert> alerts, Plots plots) {
    // No "<" may stand in a script's text, or a signal's name could end it.
    String content =
        new String(Json.encode(new Content(title, notes, alerts, plots)), UTF_8)
            .replace("<", "\\u003c");
    return """
    <!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
    <link rel="icon" href="data:,">
    <title>m2ad report</title>
    <style>%s</style>
    </head>
    <body>
    <main><noscript>This report needs JavaScript.</noscript></main>
    <script type="application/json" id="content">%s</script>
    <script>%s</script>
    </body>
    </html>
    """
        .formatted(
            files(UPLOT + "uPlot.min.css", OWN + "base.css", OWN + "plots.css"),
            content,
            files(UPLOT + "uPlot.iife.min.js", OWN + "plots.js", "/io/m2ad/plots/report.js"));
  }

  private static String files(String... names) {
    StringJoiner text = new StringJoiner("\n");
    for (String name : names) {
      try (InputStream file = requireNonNull(Report.class.getResourceAsStream(name), name)) {
        text.add(new String(file.readAllBytes(), UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return text.toString();
  }
}
