package io.m2ad.broker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Finds out whether a port can be listened on, before a server is started on it. */
public final class Ports {
  private Ports() {}

  /** The port itself if it is free, or a free one for port 0. Throws if it cannot be had. */
  public static int claimable(InetAddress address, int port) throws IOException {
    try (ServerSocket socket = new ServerSocket(port, 1, address)) {
      return socket.getLocalPort();
    }
  }

  public static int freeOnLoopback() {
    try {
      return claimable(InetAddress.getLoopbackAddress(), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
