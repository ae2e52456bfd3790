package io.m2ad.edge.input.historian;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes an input's secrets out of what a server or a driver says, since that may repeat them. */
public final class Secrets {
  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i)p|pwd|code|.*(pass|token|secret|key|auth|sig|credential).*");
  private static final Pattern PARAMETER = Pattern.compile("[?&;]([^=?&;]+)=([^&;]+)");
  private static final int LONGEST_WORDS = 400;

  /** The longest first, since one may hold another. */
  private final Set<String> secrets =
      new TreeSet<>(
          Comparator.comparingInt(String::length).reversed().thenComparing(Function.identity()));

  public Secrets add(@Nullable String secret) {
    if (secret != null && !secret.isBlank()) {
      secrets.add(secret);
      secrets.add(URLEncoder.encode(secret, UTF_8));
      secrets.add(secret.replace("\\", "\\\\").replace("\"", "\\\""));
    }
    return this;
  }

  /** Adds a parameter's value if its name is like a secret's. */
  public void addIfSecret(String name, String value) {
    if (SECRET_NAME.matcher(name).matches()) {
      add(value);
    }
  }

  public Secrets addThoseIn(String url) {
    PARAMETER
        .matcher(url)
        .results()
        .forEach(
            found -> {
              addIfSecret(found.group(1), found.group(2));
              addIfSecret(found.group(1), decoded(found.group(2)));
            });
    return this;
  }

  private static String decoded(String value) {
    try {
      return URLDecoder.decode(value, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return value;
    }
  }

  /** Without the secrets, on one line, and short enough for a report. */
  public String clean(String words) {
    String clean = words;
    for (String secret : secrets) {
      // A very short one would else take letters out of every word.
      clean =
          secret.length() > 3
              ? clean.replace(secret, "***")
              : clean.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", "***");
    }
    clean = clean.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    return clean.length() > LONGEST_WORDS ? clean.substring(0, LONGEST_WORDS) + "..." : clean;
  }
}
