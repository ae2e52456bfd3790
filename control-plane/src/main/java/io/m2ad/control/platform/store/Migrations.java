package io.m2ad.control.platform.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Collection;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.jspecify.annotations.Nullable;

/**
 * Brings a database to this release's schema. The files are listed, since a packaged class path
 * cannot be searched.
 */
final class Migrations implements ResourceProvider {
  private static final List<String> FILES =
      List.of(
          "V1__assets.sql",
          "V2__access.sql",
          "V3__notifications.sql",
          "V4__wear.sql",
          "V5__shares.sql",
          "V6__corrections.sql",
          "V7__stream.sql",
          "V8__read_as.sql",
          "V9__priority.sql",
          "V10__work.sql",
          "V11__fault_patterns.sql",
          "V12__machine_types.sql",
          "V13__asset_life.sql",
          "V14__agents.sql",
          "V15__site_imports.sql");

  private Migrations() {}

  static void apply(DataSource source, Dialect dialect) {
    Flyway.configure(Migrations.class.getClassLoader())
        .dataSource(source)
        .placeholders(dialect.placeholders())
        .resourceProvider(new Migrations())
        .javaMigrationClassProvider(List::of)
        // Flyway would otherwise run on what a later release has left.
        .ignoreMigrationPatterns(new String[0])
        .load()
        .migrate();
  }

  @Override
  public @Nullable LoadableResource getResource(String name) {
    return FILES.contains(name) ? new Script(name) : null;
  }

  @Override
  public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
    return FILES.stream()
        .filter(name -> name.startsWith(prefix))
        .<LoadableResource>map(Script::new)
        .toList();
  }

  private static final class Script extends LoadableResource {
    private final String name;

    Script(String name) {
      this.name = name;
    }

    @Override
    public Reader read() {
      return new InputStreamReader(
          requireNonNull(Migrations.class.getResourceAsStream("/db/" + name), name), UTF_8);
    }

    @Override
    public String getAbsolutePath() {
      return name;
    }

    @Override
    public String getAbsolutePathOnDisk() {
      return name;
    }

    @Override
    public String getFilename() {
      return name;
    }

    @Override
    public String getRelativePath() {
      return name;
    }
  }
}
