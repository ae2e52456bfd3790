package io.m2ad.edge.input.sql;

import io.m2ad.core.BadInputException;
import io.m2ad.edge.input.Reconnecting;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** The user's JDBC driver: one jar, or a folder with it and the jars that it needs. */
record DriverJars(List<Path> jars) {
  private static final String SERVICE = "META-INF/services/java.sql.Driver";

  /**
   * A driver registers itself with the JDK, which keeps its classes for good. So each loads once.
   */
  private static final Map<DriverJars, ClassLoader> LOADERS = new HashMap<>();

  /** Runs none of its code. */
  static DriverJars at(Path path) {
    try (Stream<Path> files =
        Files.isDirectory(path)
            ? Files.list(path).filter(file -> file.toString().endsWith(".jar"))
            : Stream.of(path)) {
      List<Path> jars = files.map(file -> file.toAbsolutePath().normalize()).sorted().toList();
      for (Path jar : jars) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          if (zip.getEntry(SERVICE) != null) {
            return new DriverJars(jars);
          }
        } catch (ZipException e) {
          throw new BadInputException(jar + ": it is not a jar file", e);
        }
      }
    } catch (IOException e) {
      throw BadInputException.ofFile(path, e);
    }
    throw new BadInputException(path + ": it has no JDBC driver; a driver's jar has " + SERVICE);
  }

  /** It sees the JDK and none of the agent's libraries, so their versions cannot clash. */
  ClassLoader loader() throws IOException {
    synchronized (LOADERS) {
      ClassLoader loader = LOADERS.get(this);
      if (loader == null) {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
          urls.add(jar.toUri().toURL());
        }
        loader =
            new URLClassLoader(
                "jdbc", urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        LOADERS.put(this, loader);
      }
      return loader;
    }
  }

  Connection connect(String url, Properties properties) throws IOException, SQLException {
    List<String> names = new ArrayList<>();
    try {
      for (Driver driver : ServiceLoader.load(Driver.class, loader())) {
        Connection connection = driver.acceptsURL(url) ? driver.connect(url, properties) : null;
        if (connection != null) {
          return connection;
        }
        names.add(driver.getClass().getName());
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new IOException(
          "driver: it cannot be loaded (%s); it must run on Java %d, and one that needs other jars belongs in a folder with them"
              .formatted(Reconnecting.describe(e), Runtime.version().feature()),
          e);
    }
    throw new IOException(
        "url: the driver %s does not take this address".formatted(String.join(", ", names)));
  }
}
