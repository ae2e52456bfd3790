package io.m2ad.cli;

import io.m2ad.broker.Ports;
import io.m2ad.cli.runtime.Endpoints;
import io.m2ad.cli.runtime.Tls;
import io.m2ad.core.BadInputException;
import io.m2ad.core.CannotListenException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code up}, {@code demo} and {@code play} share. */
final class ServerOptions {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int HTTP_PORT = 8080;
  private static final int MQTT_PORT = 1883;

  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description =
          "The data folder, where everything is kept (default: m2ad-data for up; a temporary folder"
              + " for demo and play).")
  @Nullable Path dataDir;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description = "The port of the console and the API; 0 takes a free one (default: 8080).")
  @Nullable Integer httpPort;

  @Option(
      names = "--mqtt-port",
      paramLabel = "PORT",
      description = "The broker's port; 0 takes a free one (default: 1883).")
  @Nullable Integer mqttPort;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "The address to listen on (default: 127.0.0.1).")
  String bind = LOOPBACK;

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Serve the job's metrics and readiness at this port; 0 takes a free one.")
  @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-bind",
      paramLabel = "ADDRESS",
      description =
          "The address on which --metrics-port listens. That port has no login and no TLS (default:"
              + " 127.0.0.1).")
  @Nullable String metricsBind;

  @Mixin TlsOptions outside = new TlsOptions();

  /** With {@code anyPort}, a default port that is taken gives way to a free one. */
  Endpoints endpoints(boolean anyPort) {
    InetAddress address = address("--bind", bind);
    Tls tls = outside.tls();
    Endpoints endpoints =
        new Endpoints(
            address,
            port("--http-port", address, httpPort, HTTP_PORT, anyPort),
            port("--mqtt-port", address, mqttPort, MQTT_PORT, anyPort),
            outside.hostName(address, tls),
            tls,
            metrics());
    if (endpoints.httpPort() == endpoints.mqttPort()) {
      throw new BadInputException(
          "--http-port and --mqtt-port are both "
              + endpoints.httpPort()
              + ", and each needs its own");
    }
    InetSocketAddress metrics = endpoints.metrics();
    if (metrics != null
        && List.of(endpoints.httpPort(), endpoints.mqttPort()).contains(metrics.getPort())) {
      throw new BadInputException(
          "--metrics-port: %d is the API's or the broker's, and each needs its own"
              .formatted(metrics.getPort()));
    }
    return endpoints;
  }

  private @Nullable InetSocketAddress metrics() {
    if (metricsPort == null) {
      if (metricsBind != null) {
        throw new BadInputException("--metrics-bind needs --metrics-port");
      }
      return null;
    }
    InetAddress address =
        address("--metrics-bind", Objects.requireNonNullElse(metricsBind, LOOPBACK));
    return new InetSocketAddress(address, port("--metrics-port", address, metricsPort, 0, false));
  }

  private static InetAddress address(String flag, String given) {
    try {
      InetAddress address = InetAddress.getByName(given);
      Ports.claimable(address, 0);
      return address;
    } catch (IOException e) {
      throw new CannotListenException(
          flag + ": " + BadInputException.quote(given) + " is not an address of this machine", e);
    }
  }

  private static int port(
      String flag, InetAddress address, @Nullable Integer given, int usual, boolean anyPort) {
    int port = given == null ? usual : given;
    if (port < 0 || port > 65_535) {
      throw new BadInputException("%s: %d is not a port from 0 to 65535".formatted(flag, port));
    }
    try {
      return Ports.claimable(address, port);
    } catch (IOException e) {
      if (given == null && anyPort) {
        return port(flag, address, 0, usual, false);
      }
      String trouble =
          String.valueOf(e.getMessage()).contains("in use")
              ? "is in use"
              : "cannot be opened (" + e.getMessage() + ")";
      throw CannotListenException.unlessInUse(
          "port %d on %s %s; choose another with %s"
              .formatted(port, address.getHostAddress(), trouble, flag),
          e);
    }
  }
}
