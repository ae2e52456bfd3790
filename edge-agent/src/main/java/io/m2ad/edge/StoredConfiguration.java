package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.io.DurableFiles;
import io.m2ad.protocol.AgentInstructions.Configuration;
import io.m2ad.protocol.GatewayState.RefusedConfiguration;
import io.m2ad.protocol.Json;
import io.m2ad.protocol.MalformedMessageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's configuration that last worked, in the data folder. Another file is there while one
 * is tried, so that a version which kills the agent is not tried for ever.
 */
final class StoredConfiguration {
  private static final Logger LOG = LoggerFactory.getLogger(StoredConfiguration.class);

  private final Path accepted;
  private final Path tried;

  /** {@code version} is null for the gateway's own file. */
  record Start(
      EdgeConfig config, @Nullable Configuration version, @Nullable RefusedConfiguration refused) {}

  StoredConfiguration(Path dataDir) {
    this.accepted = dataDir.resolve("configuration.json");
    this.tried = dataDir.resolve("configuration-on-trial.json");
  }

  /** The gateway's file may have changed, so what it allows is checked at each start. */
  Start start(EdgeConfig own) {
    Origin origin = own.origin();
    if (origin == null || origin.file().allowance == null) {
      return new Start(own, null, null);
    }
    RefusedConfiguration fatal =
        read(tried)
            .map(
                version ->
                    new RefusedConfiguration(
                        version.id(), "the agent was killed or failed while it tried this version"))
            .orElse(null);
    Configuration version = read(accepted).orElse(null);
    if (version == null) {
      return new Start(own, null, fatal);
    }
    try {
      return new Start(origin.file().with(version.yaml()), version, fatal);
    } catch (BadInputException e) {
      String cause = origin.file().hideSecretsIn(String.valueOf(e.getMessage()));
      LOG.warn(
          "The agent runs its own file, as version {} from the server no longer passes: {}",
          version.version(),
          cause);
      return new Start(own, null, new RefusedConfiguration(version.id(), cause));
    }
  }

  void beginTrial(Configuration version) throws IOException {
    DurableFiles.replace(tried, Json.encode(version));
  }

  void endTrial() {
    try {
      Files.deleteIfExists(tried);
    } catch (IOException e) {
      LOG.warn("{} cannot be removed: {}", tried, e.getMessage());
    }
  }

  void accept(Configuration version) throws IOException {
    DurableFiles.replace(accepted, Json.encode(version));
  }

  private static Optional<Configuration> read(Path file) {
    try {
      return Files.exists(file)
          ? Optional.of(Json.decode(Files.readAllBytes(file), Configuration.class))
          : Optional.empty();
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    } catch (MalformedMessageException e) {
      throw new BadInputException(
          "%s: %s; remove the file, and the server sends it again".formatted(file, e.reason()), e);
    }
  }
}
