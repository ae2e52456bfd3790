package io.m2ad.control;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The control plane's configuration. */
@ConfigMapping(prefix = "m2ad")
public interface Settings {
  Path dataDir();

  /** Without one, a token is made at the first start and kept in the data folder. */
  Optional<String> adminToken();

  Mqtt mqtt();

  Training training();

  /** The broker. */
  interface Mqtt {
    @WithDefault("tcp://127.0.0.1:1883")
    String url();

    Optional<String> username();

    Optional<String> password();
  }

  /** The background queue. */
  interface Training {
    /** How many trainings may wait. */
    @WithDefault("1000")
    int queueLimit();

    /** How long after an import the first training starts unasked; more files may follow. */
    @WithDefault("PT30S")
    Duration delayAfterImport();
  }
}
