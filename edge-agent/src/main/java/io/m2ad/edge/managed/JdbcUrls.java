package io.m2ad.edge.managed;

import io.m2ad.core.BadInputException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the host of a JDBC address. A driver's parameters can load classes, read and write files,
 * and name other hosts, so only a few plain forms with a few harmless parameters are understood.
 */
final class JdbcUrls {
  private static final String SERVER = Address.HOST + Address.PORT;
  private static final Pattern PARAMETER = Pattern.compile("(\\w+)=[\\w.-]*");

  /** {@code form} has the host, the port and the parameters as its groups. */
  private record Kind(
      String scheme, Pattern form, int port, String separator, List<String> harmless) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind(
              "postgresql",
              Pattern.compile("jdbc:postgresql://" + SERVER + "/[\\w.-]*(?:\\?(.*))?"),
              5432,
              "&",
              List.of(
                  "ssl",
                  "sslmode",
                  "currentSchema",
                  "ApplicationName",
                  "connectTimeout",
                  "socketTimeout",
                  "readOnly")),
          new Kind(
              "sqlserver",
              Pattern.compile("jdbc:sqlserver://" + SERVER + "(?:;(.*))?"),
              1433,
              ";",
              List.of(
                  "databaseName",
                  "encrypt",
                  "trustServerCertificate",
                  "applicationName",
                  "applicationIntent",
                  "loginTimeout")),
          new Kind(
              "oracle",
              Pattern.compile("jdbc:oracle:thin:@(?://)?" + SERVER + "/[\\w.-]+()"),
              1521,
              "&",
              List.of()));

  private JdbcUrls() {}

  static Address addressOf(String url) {
    for (Kind kind : KINDS) {
      Matcher parts = kind.form.matcher(url);
      if (parts.matches()) {
        return Pattern.compile(kind.separator)
            .splitAsStream(Objects.requireNonNullElse(parts.group(3), ""))
            .filter(parameter -> !parameter.isEmpty() && !isHarmless(parameter, kind))
            .findFirst()
            .map(
                parameter ->
                    Address.doubtful(
                        url,
                        "the agent cannot tell what its parameter %s does; it knows plain values of %s"
                            .formatted(
                                BadInputException.quote(parameter.replaceFirst("=.*", "")),
                                String.join(", ", kind.harmless))))
            .orElseGet(
                () -> Address.known(url, kind.scheme, parts.group(1), parts.group(2), kind.port));
      }
    }
    return Address.doubtful(
        url,
        "the agent can tell where it leads only for one host of PostgreSQL, SQL Server or Oracle,"
            + " as in jdbc:postgresql://host:5432/database");
  }

  private static boolean isHarmless(String parameter, Kind kind) {
    Matcher parts = PARAMETER.matcher(parameter);
    return parts.matches() && kind.harmless.contains(parts.group(1));
  }
}
