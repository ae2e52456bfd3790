package io.m2ad.edge.managed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.ServerSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The {@code managed} section of the gateway's file: what the server's configuration may name. */
public final class Allowance {
  private static final List<String> FILES =
      List.of("path", "trust", "certificate", "userCertificate");

  private final Path base;
  private final List<HostRule> hosts;
  private final ListedFolders folders;
  private final List<Path> drivers;
  private final NamedSecrets secrets;
  private final List<Path> kept;
  private final Duration patience;
  private final boolean triesFirst;

  /** {@code kept} are the agent's own files and folders, which hold secrets. */
  public Allowance(Fields managed, Path base, List<Path> kept) {
    managed.only("hosts", "folders", "drivers", "secrets", "patience", "tryFirst");
    this.base = base;
    this.kept = kept.stream().map(Path::normalize).toList();
    this.hosts = managed.list("hosts", HostRule::parse);
    this.folders = new ListedFolders(managed, base);
    this.drivers = managed.list("drivers", jar -> base.resolve(jar).normalize());
    this.secrets = new NamedSecrets(managed.object("secrets"), base);
    this.patience = managed.parsed("patience", Durations::parse).orElse(Duration.ofSeconds(30));
    this.triesFirst = managed.flag("tryFirst").orElse(true);
    if (patience.toSeconds() < 1) {
      throw managed.error("patience", "it must be at least 1s");
    }
    for (Path own : this.kept) {
      Optional<Path> folder = folders.holding(own);
      if (folder.isPresent()) {
        throw managed.error(
            "folders",
            "%s holds %s, which the server must not read; list a folder that has only readings"
                .formatted(folder.get(), own));
      }
    }
  }

  /** How long a changed input may take to work. */
  public Duration patience() {
    return patience;
  }

  /** Whether a changed input is tried beside the running one. */
  public boolean triesFirst() {
    return triesFirst;
  }

  /**
   * The server's settings with the secrets that they name. It opens no connection and reads no
   * file. Throws {@link BadInputException} if they name anything that the gateway's file does not
   * allow.
   */
  public ObjectNode admit(Fields settings) {
    ServerSettings.check(settings);
    settings.objects("inputs").forEach(InputFields::checkInput);
    InputFields.checkRepublish(settings.object("republish"));
    ObjectNode json = settings.toJson();
    for (Connection connection : Connection.allOf(settings, json)) {
      checkHosts(connection);
      checkFiles(connection.fields());
      secrets.fillIn(connection);
      if (connection.json().path("url").asText().strip().startsWith("jdbc:postgresql:")
          && !connection.json().has("password")) {
        // Without one, its driver takes a password from the user's .pgpass.
        connection.json().put("password", "none");
      }
    }
    return json;
  }

  /** The gateway's own settings may name its secrets too. */
  public ObjectNode withSecrets(Fields own) {
    ObjectNode json = own.toJson();
    Connection.allOf(own, json).forEach(secrets::fillIn);
    return json;
  }

  public String hideSecretsIn(String words) {
    return secrets.hideIn(words);
  }

  private void checkHosts(Connection connection) {
    connection
        .addresses()
        .forEach(
            (field, address) -> {
              if (hosts.stream().noneMatch(rule -> rule.admits(address))) {
                throw connection
                    .fields()
                    .error(
                        field,
                        address.host() != null
                            ? "the gateway's file does not list %s under managed.hosts"
                                .formatted(address)
                            : address.doubt()
                                + (address.text().startsWith("jdbc:")
                                    ? "; or list this very address under managed.hosts in the"
                                        + " gateway's file"
                                    : ""));
              }
            });
  }

  private void checkFiles(Fields fields) {
    boolean isOpcUa = fields.text("type").map(String::strip).equals(Optional.of("opcua"));
    for (String name : FILES) {
      boolean isPem =
          !isOpcUa && !name.equals("path") && fields.text(name).orElse("").contains("-----BEGIN");
      if (!isPem) {
        fields.parsed(name, path -> folders.check(path, kept));
      }
    }
    if (fields.text("certificate").isPresent() && !isOpcUa && !fields.names().contains("key")) {
      // Its file's own key would be used, which nothing ties to a host.
      throw fields.error("certificate", "name its key too, as in \"key: {secret: NAME}\"");
    }
    // A driver is code, so a folder into which loggers write is no place to take one from.
    String jar = fields.text("driver").orElse(null);
    if (jar != null && (jar.contains("..") || !drivers.contains(base.resolve(jar).normalize()))) {
      throw fields.error(
          "driver",
          "the gateway's file does not list %s under managed.drivers"
              .formatted(BadInputException.quote(jar)));
    }
  }
}
