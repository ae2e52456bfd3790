package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Trust;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The life of a certificate or a token.
 *
 * @param what a phrase that names it, such as "the broker's certificate"
 */
public record Expiry(String what, Instant from, Instant until) {
  public static final String OF_THE_BROKER = "the broker's certificate";

  private static final Duration LONGEST_NOTICE = Duration.ofDays(30);

  public static Expiry of(String what, X509Certificate certificate) {
    return new Expiry(
        what, certificate.getNotBefore().toInstant(), certificate.getNotAfter().toInstant());
  }

  /** Of a bundle of trusted certificates, in which a successor may stand beside an old one. */
  public static Optional<Expiry> ofLast(String what, byte[] pemOrDer) {
    return all(what, pemOrDer).stream().max(Comparator.comparing(Expiry::until));
  }

  /** Of a chain, which ends with any of its links. */
  public static Optional<Expiry> ofFirst(String what, byte[] pemOrDer) {
    return all(what, pemOrDer).stream().min(Comparator.comparing(Expiry::until));
  }

  private static List<Expiry> all(String what, byte[] pemOrDer) {
    String text = new String(pemOrDer, UTF_8);
    try {
      // A file may hold a key too.
      byte[] certificates =
          text.contains("-----BEGIN") ? Trust.of(text, Path.of("")).getBytes(UTF_8) : pemOrDer;
      return CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(certificates))
          .stream()
          .map(each -> of(what, (X509Certificate) each))
          .toList();
    } catch (CertificateException | BadInputException e) {
      // Whoever uses the file says what is wrong with it.
      return List.of();
    }
  }

  /** In its last 30 days, or in its last quarter if that is shorter, and after its end. */
  public boolean isDue(Instant now) {
    Duration quarter = Duration.between(from, until).dividedBy(4);
    return Duration.between(now, until).compareTo(Collections.min(List.of(LONGEST_NOTICE, quarter)))
        <= 0;
  }

  public String inWords(Instant now) {
    return "%s %s at %s"
        .formatted(
            what,
            until.isAfter(now) ? "expires" : "has expired",
            until.truncatedTo(ChronoUnit.SECONDS));
  }
}
