package io.m2ad.control.platform.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Trust;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import io.m2ad.protocol.link.Broker;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How others reach this system: for links in messages, and for the files of agents. */
@Singleton
public final class Addresses {
  private static final Logger LOG = LoggerFactory.getLogger(Addresses.class);

  private final Settings settings;
  private final Config config = ConfigProvider.getConfig();

  Addresses(Settings settings) {
    this.settings = settings;
  }

  void check(@Observes StartupEvent event) throws UnknownHostException {
    if (!console().matches("https?://[^/?#\\s]+")) {
      throw new BadInputException(
          "M2AD_PUBLIC_URL: %s is not an address such as https://m2ad.example.com, with no path"
              .formatted(BadInputException.quote(console())));
    }
    Broker.checkedUrl(broker());
    brokerTrust();
    if (!hasTls() && !InetAddress.getByName(host()).isLoopbackAddress()) {
      LOG.warn(
          "Listening on {} without TLS: unless a proxy adds it, tokens cross the network in the"
              + " clear",
          host());
    }
  }

  /** With no slash at its end. */
  public String console() {
    return settings
        .publicUrl()
        .map(url -> url.replaceFirst("/$", ""))
        .orElseGet(
            () ->
                "%s://%s:%s"
                    .formatted(
                        hasTls() ? "https" : "http",
                        host().contains(":") ? "[" + host() + "]" : host(),
                        config.getValue(
                            hasTls() ? "quarkus.http.ssl-port" : "quarkus.http.port",
                            String.class)));
  }

  public static String pathOf(Alert alert) {
    return pathOf(alert.assetId(), alert.id());
  }

  public static String pathOf(AssetId asset, String alertId) {
    return pathOf(asset) + "/alerts/" + URLEncoder.encode(alertId, UTF_8);
  }

  public static String pathOf(AssetId asset) {
    return "/sites/" + asset.site() + "/assets/" + asset.asset();
  }

  /** Whether browsers come over TLS, be it our own or a proxy's. */
  public boolean isSecure() {
    return console().startsWith("https:");
  }

  public String broker() {
    return settings.mqtt().publicUrl().orElse(settings.mqtt().url());
  }

  /** What clients must trust to reach {@link #broker}, beyond what their systems do. */
  public Optional<String> brokerTrust() {
    return settings
        .mqtt()
        .trust()
        .filter(any -> Broker.hasTls(broker()))
        .map(trust -> Trust.of(trust, Path.of("")));
  }

  private boolean hasTls() {
    return Stream.of(
            "quarkus.tls.key-store.p12.path",
            "quarkus.http.ssl.certificate.files",
            "quarkus.http.ssl.certificate.key-store-file")
        .anyMatch(name -> config.getOptionalValue(name, String.class).isPresent());
  }

  private String host() {
    return config.getValue("quarkus.http.host", String.class);
  }
}
