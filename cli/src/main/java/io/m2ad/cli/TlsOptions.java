package io.m2ad.cli;

import io.m2ad.cli.runtime.Tls;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.ServerCertificate;
import io.m2ad.core.access.Trust;
import io.m2ad.core.io.Words;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how other machines reach the system. */
final class TlsOptions {
  @Option(
      names = "--host-name",
      paramLabel = "NAME",
      description =
          "The name by which others reach this machine, for links and enrolled agents (default: the"
              + " first name in --tls-cert; without TLS, the address of --bind, or this machine's"
              + " name if that is 0.0.0.0).")
  @Nullable String hostName;

  @Option(
      names = "--tls-cert",
      paramLabel = "PEM",
      description =
          "The server's certificate, followed by those of any issuers. The console, the API and the"
              + " broker then accept only TLS.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "PEM", description = "The private key of --tls-cert.")
  @Nullable Path key;

  @Option(
      names = "--tls-trust",
      paramLabel = "PEM",
      description =
          "The certificate of your own certificate authority. Enrolled agents are given it"
              + " (default: that of --tls-cert, if it is self-signed).")
  @Nullable Path trust;

  @Option(
      names = "--mqtt-client-ca",
      paramLabel = "PEM",
      description =
          "The certificate of a certificate authority. A client of the broker then needs a"
              + " certificate that this authority has signed, as well as its login.")
  @Nullable Path clientAuthority;

  @Nullable Tls tls() {
    if (certificate == null && key == null && trust == null && clientAuthority == null) {
      return null;
    }
    if (certificate == null || key == null) {
      throw new BadInputException("TLS needs both --tls-cert and --tls-key");
    }
    ServerCertificate read = ServerCertificate.read(certificate, key);
    if (read.own().getNotAfter().toInstant().isBefore(Instant.now())) {
      throw new BadInputException(
          "%s: it expired at %s".formatted(certificate, read.own().getNotAfter().toInstant()));
    }
    String authority = trust == null ? null : Trust.of(trust.toString(), Path.of(""));
    if (authority != null && !read.isTrustedBy(authority)) {
      throw new BadInputException(
          "--tls-trust: %s has not signed %s, or an issuer between the two is missing there"
              .formatted(trust, certificate));
    }
    return new Tls(
        read,
        authority == null ? read.selfSigned().orElse(null) : authority,
        clientAuthority == null ? null : Trust.of(clientAuthority.toString(), Path.of("")));
  }

  /** Null if the address will do. */
  @Nullable String hostName(InetAddress bind, @Nullable Tls tls) {
    if (hostName != null
        && !hostName.matches("[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?|\\[[0-9A-Fa-f:]+]")) {
      throw new BadInputException(
          "--host-name: "
              + BadInputException.quote(hostName)
              + " is not a host's name or address, such as m2ad.example.com");
    }
    if (tls != null) {
      return nameIn(tls.certificate().names());
    }
    try {
      return hostName == null && bind.isAnyLocalAddress()
          ? InetAddress.getLocalHost().getHostName()
          : hostName;
    } catch (UnknownHostException e) {
      throw new BadInputException("this machine's name is not known; give it with --host-name", e);
    }
  }

  /** Clients verify the name, so one that the certificate lacks would fail at every site. */
  private String nameIn(List<String> names) {
    String given = hostName;
    if (given == null) {
      return names.stream()
          .filter(name -> !name.contains("*") && !name.contains(":"))
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      certificate
                          + (names.isEmpty()
                              ? ": it names no host; make it with a subjectAltName"
                              : ": it names no one host; give --host-name")));
    }
    if (!given.startsWith("[")
        && names.stream()
            .noneMatch(
                name ->
                    name.equalsIgnoreCase(given)
                        || name.equalsIgnoreCase(given.replaceFirst("^[^.]+", "*")))) {
      throw new BadInputException(
          "--host-name: the certificate is for %s, and not for %s"
              .formatted(names.isEmpty() ? "no host" : Words.list(names), given));
    }
    return given;
  }
}
