package io.m2ad.cli.runtime;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the system on this machine listens.
 *
 * @param hostName the name by which others reach it; null for its address
 * @param tls null for none
 */
public record Endpoints(
    InetAddress bind, int httpPort, int mqttPort, @Nullable String hostName, @Nullable Tls tls) {

  public Endpoints(InetAddress bind, int httpPort, int mqttPort) {
    this(bind, httpPort, mqttPort, null, null);
  }

  /** As others reach it. */
  public String console() {
    return http(Objects.requireNonNullElse(hostName, ownHost()));
  }

  public String api() {
    return console() + "/api/v1";
  }

  String mqtt() {
    return (tls == null ? "tcp://" : "ssl://")
        + Objects.requireNonNullElse(hostName, ownHost())
        + ":"
        + mqttPort;
  }

  /** As this machine reaches it. */
  String ownHttp() {
    return http(ownHost());
  }

  String ownHost() {
    if (bind.isAnyLocalAddress()) {
      return "127.0.0.1";
    }
    return bind instanceof Inet6Address ? "[" + bind.getHostAddress() + "]" : bind.getHostAddress();
  }

  private String http(String host) {
    return (tls == null ? "http://" : "https://") + host + ":" + httpPort;
  }
}
