package io.m2ad.control.platform.config;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** Who else may scrape beside viewers of all sites, and what they get. */
@ConfigMapping(prefix = "m2ad.metrics")
public interface MetricsSettings {
  /** Opens the metrics and nothing else. It needs no database, unlike a token that was issued. */
  Optional<String> token();

  /** How many assets have series of their own, those that need a person first. */
  @WithDefault("0")
  int assets();
}
