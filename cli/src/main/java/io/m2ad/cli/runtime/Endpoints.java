package io.m2ad.cli.runtime;

import java.net.Inet6Address;
import java.net.InetAddress;

/** Where the system on this machine listens. */
public record Endpoints(InetAddress bind, int httpPort, int mqttPort) {
  String http() {
    return "http://" + host() + ":" + httpPort;
  }

  public String api() {
    return http() + "/api/v1";
  }

  String mqtt() {
    return "tcp://" + host() + ":" + mqttPort;
  }

  /** The name by which this machine reaches them. */
  private String host() {
    if (bind.isAnyLocalAddress()) {
      return "127.0.0.1";
    }
    return bind instanceof Inet6Address ? "[" + bind.getHostAddress() + "]" : bind.getHostAddress();
  }
}
