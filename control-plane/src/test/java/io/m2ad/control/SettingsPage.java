package io.m2ad.control;

import static io.m2ad.control.GeneratedPage.code;
import static io.m2ad.control.GeneratedPage.columns;
import static io.m2ad.control.GeneratedPage.row;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/** The manual's list of the control plane's settings, in Markdown. */
final class SettingsPage {
  private static final String HEAD =
      """
      # Settings of the control plane

      This page lists the environment variables that the control plane reads when it starts. It is generated from the
      code in `control-plane`, so do not edit it. This command rewrites it:

      ```sh
      %s
      ```

      A length of time is written as in ISO 8601: `PT30S` is 30 seconds, and `PT1M` is one minute.

      `m2ad up` passes its own environment on to the control plane. It sets the data folder, the address to listen on and
      the connection to its own broker by itself, from its [flags](flags.md#m2ad-up).
      """;

  private static final String TAIL =
      """

      ## Listening, logs and e-mail

      | variable | default | meaning |
      | --- | --- | --- |
      | `QUARKUS_HTTP_HOST` | `%s` | The address on which the console and the API listen. |
      | `QUARKUS_HTTP_PORT` | `%s` | The port of the console and the API. |
      | `M2AD_LOG_FORMAT` | `text` | `json` writes each line of the log as a JSON object. |

      The `QUARKUS_MAILER_` variables name the mail server. [Notifications](notifications.md) explains them.
      """;

  private SettingsPage() {}

  static String of(List<DescribedSetting> settings, Properties application) {
    Map<String, String> sections =
        settings.stream()
            .collect(
                groupingBy(
                    DescribedSetting::section,
                    LinkedHashMap::new,
                    mapping(SettingsPage::line, joining())));
    StringBuilder page = new StringBuilder(HEAD.formatted(GeneratedPage.COMMAND));
    sections.forEach(
        (section, rows) ->
            page.append(heading(section) + columns("variable", "default", "meaning") + rows));
    return page
        + TAIL.formatted(
            application.getProperty("quarkus.http.host"),
            application.getProperty("quarkus.http.port"));
  }

  /** The first sentence is the title, and any others stand below it. */
  private static String heading(String section) {
    String[] parts = section.split("\\.( |$)", 2);
    return "\n## " + parts[0] + "\n\n" + (parts[1].isEmpty() ? "" : parts[1] + "\n\n");
  }

  private static String line(DescribedSetting setting) {
    return row(
        code(setting.variable()),
        setting.byDefault().isEmpty() ? "" : code(setting.byDefault()),
        setting.meaning());
  }
}
