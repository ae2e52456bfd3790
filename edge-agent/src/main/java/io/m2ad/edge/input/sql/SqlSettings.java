package io.m2ad.edge.input.sql;

import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Settings;
import io.m2ad.edge.input.historian.HistorianSettings;
import io.m2ad.edge.input.historian.Secrets;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A query that is sent to a database over JDBC, with the user's driver. */
public final class SqlSettings {
  private static final Pattern LOGIN_IN_URL =
      Pattern.compile("(?i)[?&;:(,](password|pwd)\\s*=|//[^/?;]*:[^/?;]*@|:[^:/@?;]+/[^/@?;]+@");

  final String url;
  final DriverJars driver;
  final Query query;
  final @Nullable String username;
  final @Nullable String password;

  private SqlSettings(Fields fields, Path base) {
    this.url = fields.required("url", SqlSettings::checkedUrl);
    this.query = fields.required("query", Query::parse);
    this.driver = fields.required("driver", path -> DriverJars.at(base.resolve(path)));
    this.username = fields.text("username").orElse(null);
    this.password = Settings.password(fields, base);
  }

  public static InputSettings from(Fields fields, Path base) {
    HistorianSettings.onlyCommonAnd(fields, "driver", "query");
    SqlSettings settings = new SqlSettings(fields, base);
    return new HistorianSettings(
        fields,
        settings.url.replaceFirst("[?;].*", ""),
        new Secrets().add(settings.password).addThoseIn(settings.url),
        true,
        timeout -> new SqlSource(settings, timeout));
  }

  /** No message repeats it, since it may hold a secret. */
  private static String checkedUrl(String given) {
    String url = given.strip();
    if (!url.matches("jdbc:[\\w-]+:.+")) {
      throw new BadInputException(
          "it is not a JDBC address such as jdbc:postgresql://historian:5432/plant");
    }
    if (LOGIN_IN_URL.matcher(url).find()) {
      throw new BadInputException(
          "it holds a password, which reports would show; give \"username\" and \"password\""
              + " instead");
    }
    return url;
  }
}
