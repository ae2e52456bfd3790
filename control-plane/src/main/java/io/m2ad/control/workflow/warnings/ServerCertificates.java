package io.m2ad.control.workflow.warnings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.platform.broker.BrokerLink;
import io.m2ad.control.platform.config.Settings;
import io.m2ad.protocol.Expiry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The certificates on which the control plane's own connections depend. */
@Singleton
@Startup
final class ServerCertificates {
  private static final Logger LOG = LoggerFactory.getLogger(ServerCertificates.class);
  private static final String OWN = "the server's certificate";

  /** As they were at the start, since a renewed file is used only after a restart. */
  private final List<Expiry> configured = new ArrayList<>();

  private final BrokerLink broker;

  ServerCertificates(Settings settings, BrokerLink broker) {
    this.broker = broker;
    Config config = ConfigProvider.getConfig();
    Function<String, Optional<String>> setting =
        name -> config.getOptionalValue("quarkus." + name, String.class);
    setting
        .apply("tls.key-store.p12.path")
        .ifPresent(file -> readStore(file, setting.apply("tls.key-store.p12.password")));
    setting
        .apply("http.ssl.certificate.key-store-file")
        .ifPresent(
            file -> readStore(file, setting.apply("http.ssl.certificate.key-store-password")));
    for (String file :
        config
            .getOptionalValues("quarkus.http.ssl.certificate.files", String.class)
            .orElse(List.of())) {
      Expiry.ofFirst(OWN, bytesOf(file)).ifPresent(configured::add);
    }
    settings
        .mqtt()
        .certificate()
        .flatMap(file -> Expiry.ofFirst("the control plane's client certificate", bytesOf(file)))
        .ifPresent(configured::add);
    settings
        .mqtt()
        .trust()
        .flatMap(
            file -> Expiry.ofLast("the certificate that is trusted for the broker", bytesOf(file)))
        .ifPresent(configured::add);
  }

  Stream<Expiry> all() {
    return Stream.concat(
        configured.stream(),
        broker
            .anyLink()
            .brokerCertificate()
            .map(shown -> Expiry.of(Expiry.OF_THE_BROKER, shown))
            .stream());
  }

  private void readStore(String file, Optional<String> password) {
    try {
      KeyStore store =
          KeyStore.getInstance(Path.of(file).toFile(), password.orElse("").toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        if (store.isKeyEntry(alias) && store.getCertificate(alias) instanceof X509Certificate own) {
          configured.add(Expiry.of(OWN, own));
        }
      }
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      LOG.warn(
          "The expiry of the certificate in {} will not be announced: {}", file, e.getMessage());
    }
  }

  private static byte[] bytesOf(String pemOrFile) {
    try {
      return pemOrFile.contains("-----BEGIN")
          ? pemOrFile.getBytes(UTF_8)
          : Files.readAllBytes(Path.of(pemOrFile));
    } catch (IOException e) {
      LOG.warn(
          "The expiry of the certificate in {} will not be announced: {}",
          pemOrFile,
          e.getMessage());
      return new byte[0];
    }
  }
}
