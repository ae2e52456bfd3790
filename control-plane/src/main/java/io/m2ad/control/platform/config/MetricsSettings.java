package io.m2ad.control.platform.config;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

// The Javadoc here is the text of docs/reference/settings.md.
/** Metrics. A viewer of all sites may read them at {@code /q/metrics}. */
@ConfigMapping(prefix = "m2ad.metrics")
public interface MetricsSettings {
  /**
   * A token that may read the metrics and nothing else. Unlike an issued token, it also works while
   * the database is down.
   */
  Optional<String> token();

  /** How many assets get metrics of their own. Those that need a person come first. */
  @WithDefault("0")
  int assets();
}
