package io.m2ad.protocol.link;

import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Where a broker is, and how to log in to it. */
public record Broker(String url, @Nullable String username, @Nullable String password)
    implements Serializable {
  public Broker {
    checkedUrl(url);
  }

  /** The address itself, or an {@link IllegalArgumentException} that says what one looks like. */
  public static String checkedUrl(String url) {
    String complaint =
        "a broker's address looks like tcp://host:1883 or ssl://host:8883, with no user or path";
    try {
      URI uri = new URI(url);
      if (!("tcp".equals(uri.getScheme()) || "ssl".equals(uri.getScheme()))
          || uri.getHost() == null
          || uri.getPort() > 65_535
          || uri.getUserInfo() != null
          || !uri.getPath().isEmpty()) {
        throw new IllegalArgumentException(complaint);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(complaint, e);
    }
  }

  /** Without the password. */
  @Override
  public String toString() {
    return url;
  }
}
