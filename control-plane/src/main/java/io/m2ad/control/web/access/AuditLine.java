package io.m2ad.control.web.access;

import io.m2ad.control.platform.access.AuditLog;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the audit log, as a person reads it.
 *
 * @param subject what it was done to, such as plant-a/pump-7; empty for the server
 * @param refusal null if it was done
 */
public record AuditLine(
    AuditLog.Entry entry, String deed, String subject, String detail, @Nullable String refusal) {
  private static final int LONGEST_DETAIL = 400;
  private static final Pattern SUBJECT =
      Pattern.compile(
          "(?:/api/v1)?/(?:sites/([^/]+)(?:/(?:assets|agents)/([^/]+))?|(?:receivers|machine-types)/([^/]+)).*");

  static AuditLine of(AuditLog.Entry entry) {
    Matcher subject = SUBJECT.matcher(entry.path());
    String detail = plain(Objects.requireNonNullElse(entry.detail(), "done"));
    return new AuditLine(
        entry,
        Deeds.of(entry.method(), entry.path()).orElse(entry.method() + " " + entry.path()),
        subject.matches()
            ? Stream.of(subject.group(1), subject.group(2), subject.group(3))
                .filter(Objects::nonNull)
                .collect(Collectors.joining("/"))
            : "",
        detail.length() > LONGEST_DETAIL ? detail.substring(0, LONGEST_DETAIL) + "…" : detail,
        entry.status() < 400 ? null : refusalOf(entry.status()));
  }

  /** An edit's values are in JSON. */
  private static String plain(String detail) {
    return detail
        .replaceAll("\"\\w+\":\\[],?|; \\w+ from null to \\[]", "")
        .replace(" from null to ", " set to ")
        .replaceAll(" from [^;]* to (null|\\[])(?=;|$)", " removed")
        .replace(" from [] to ", " set to ")
        .replaceAll("[\\[\\]{}\"]", "")
        .replaceAll("([,:])(?=\\p{L})", "$1 ");
  }

  private static String refusalOf(int status) {
    return switch (status) {
      case 401, 403 -> "the login may not do this";
      case 404 -> "it was not there";
      case 409, 412 -> "it did not fit what is stored";
      case 413 -> "it was too large";
      case 429 -> "the server was too busy";
      default -> status < 500 ? "the input was wrong" : "the server failed";
    };
  }
}
