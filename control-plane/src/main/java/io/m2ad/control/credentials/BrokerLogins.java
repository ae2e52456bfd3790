package io.m2ad.control.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.Settings;
import io.m2ad.control.store.Database;
import io.m2ad.control.store.Workers;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.io.DurableFiles;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Issues and revokes the logins of agents and subscribers, and keeps the files from which brokers
 * read them.
 */
@Singleton
@Startup
public final class BrokerLogins {
  private final Database database;
  private final Path folder;
  private @Nullable List<BrokerLogin> written;

  BrokerLogins(Database database, Settings settings, Workers workers) {
    this.database = database;
    this.folder = settings.dataDir();
    publish();
    // Another control plane may have changed them.
    workers.add("broker-logins", Duration.ofSeconds(2), this::publish);
  }

  /** Makes a change to the logins, which is in the files when this returns. */
  public <T> T change(Function<Handle, T> work) {
    T result = database.write(work);
    publish();
    return result;
  }

  private synchronized boolean publish() {
    List<BrokerLogin> logins = database.read(db -> new BrokerLoginTable(db).all());
    if (!logins.equals(written)) {
      write(logins);
      written = logins;
    }
    return false;
  }

  private void write(List<BrokerLogin> logins) {
    try {
      DurableFiles.replaceSecret(folder.resolve(BrokerLogin.FILE), BrokerLogin.encode(logins));
      Path mosquitto = Files.createDirectories(folder.resolve("mosquitto"));
      DurableFiles.replaceSecret(
          mosquitto.resolve("passwords"),
          lines(logins, login -> Stream.of(login.username() + ":" + login.passwordHash())));
      DurableFiles.replaceSecret(
          mosquitto.resolve("acl"),
          lines(
              logins,
              login ->
                  Stream.of(
                          Stream.of("user " + login.username()),
                          login.publish().stream().map(topic -> "topic write " + topic),
                          login.subscribe().stream().map(topic -> "topic read " + topic),
                          Stream.of(""))
                      .flatMap(each -> each)));
    } catch (IOException e) {
      throw new UncheckedIOException("the broker's logins cannot be written to " + folder, e);
    }
  }

  private static byte[] lines(
      List<BrokerLogin> logins, Function<BrokerLogin, Stream<String>> linesOf) {
    return logins.stream()
        .flatMap(linesOf)
        .collect(
            Collectors.joining(
                "\n", "# Written by m2ad's control plane, which replaces this file.\n", "\n"))
        .getBytes(UTF_8);
  }
}
