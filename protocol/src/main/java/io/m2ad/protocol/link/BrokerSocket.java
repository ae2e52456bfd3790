package io.m2ad.protocol.link;

import io.m2ad.core.access.ClientCertificate;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a broker, as two streams of MQTT's bytes: through any proxy, then TLS, then a
 * WebSocket, as its address says. A read waits for as long as it takes, until this is closed.
 */
public final class BrokerSocket implements Closeable {
  /** For each answer while the connection is made. */
  static final Duration PATIENCE = Duration.ofSeconds(20);

  /** AWS IoT takes MQTT on the port of HTTPS only from a client that names this protocol. */
  private static final String AWS_PROTOCOL = "x-amzn-mqtt-ca";

  private final Broker broker;
  private final Socket wire = new WatchedSocket();
  private volatile InputStream input = InputStream.nullInputStream();
  private volatile OutputStream output = OutputStream.nullOutputStream();
  private volatile long heardAt = System.nanoTime();
  private volatile boolean awaiting = true;
  private volatile boolean certificateAsked;
  private volatile @Nullable X509Certificate certificate;

  public BrokerSocket(Broker broker) {
    this.broker = broker;
  }

  /** Another thread may end the wait by closing this. */
  public void connect() throws IOException {
    URI url = URI.create(broker.url());
    HttpProxy proxy = broker.proxy();
    if (proxy == null) {
      reach(url.getHost(), broker.port());
    } else {
      try {
        reach(proxy.host(), proxy.port());
      } catch (IOException e) {
        throw new IOException(proxy.named() + " cannot be reached: " + e.getMessage(), e);
      }
      proxy.tunnel(wire, url.getHost() + ":" + broker.port());
    }
    Socket socket = Broker.hasTls(broker.url()) ? secure(url) : wire;
    if (url.getScheme().startsWith("ws")) {
      WebSocket frames = WebSocket.open(url, socket.getInputStream(), socket.getOutputStream());
      input = frames.input();
      output = frames.output();
    } else {
      input = socket.getInputStream();
      output = socket.getOutputStream();
    }
    socket.setSoTimeout(0);
  }

  private void reach(String host, int port) throws IOException {
    try {
      wire.connect(new InetSocketAddress(host, port), (int) PATIENCE.toMillis());
    } catch (UnknownHostException e) {
      throw new IOException("the name " + host + " is not known", e);
    }
    wire.setSoTimeout((int) PATIENCE.toMillis());
    // A broker with a small window sends nothing more until an acknowledgement has reached it.
    wire.setTcpNoDelay(true);
    wire.setKeepAlive(true);
  }

  private Socket secure(URI url) throws IOException {
    ClientCertificate own = broker.certificate();
    // The JVM's own settings may name a key store too.
    SSLSocketFactory factory =
        own == null
                && broker.trust() == null
                && System.getProperty("javax.net.ssl.keyStore") != null
            ? (SSLSocketFactory) SSLSocketFactory.getDefault()
            : ClientCertificate.context(own, broker.trust(), () -> certificateAsked = true)
                .getSocketFactory();
    String host = url.getHost().replaceAll("[\\[\\]]", "");
    SSLSocket socket = (SSLSocket) factory.createSocket(wire, host, broker.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    if (own != null && broker.url().matches("(?i)ssl://.*\\.amazonaws\\.com(\\.cn)?:443")) {
      parameters.setApplicationProtocols(new String[] {AWS_PROTOCOL});
    }
    socket.setSSLParameters(parameters);
    try {
      socket.startHandshake();
      certificate = (X509Certificate) socket.getSession().getPeerCertificates()[0];
    } catch (SocketTimeoutException e) {
      throw new IOException("the broker does not answer in TLS; check the port", e);
    } catch (IOException e) {
      throw e.getCause() instanceof CertificateException
          ? new IOException("the broker's certificate is not trusted: " + e.getMessage(), e)
          : e;
    }
    return socket;
  }

  /** The broker's own; null without TLS. */
  @Nullable X509Certificate certificate() {
    return certificate;
  }

  public InputStream input() {
    return input;
  }

  public OutputStream output() {
    return output;
  }

  /**
   * Adds what is known to the cause of a connection's end before its login was answered. A broker
   * that refuses a certificate often just closes.
   */
  public String explain(String cause) {
    ClientCertificate own = broker.certificate();
    if (!certificateAsked) {
      return cause;
    }
    if (own == null) {
      return cause + "; the broker asked for a client certificate, and none is set";
    }
    return own.expiry().isBefore(Instant.now())
        ? "%s; the client certificate %s expired at %s".formatted(cause, own, own.expiry())
        : "%s; the broker may not accept the client certificate %s".formatted(cause, own);
  }

  /**
   * By {@link System#nanoTime}, since when a reader has waited for the next byte. This is measured
   * below TLS, whose records of 16 KiB can take long by themselves.
   */
  public long silentSince() {
    return awaiting ? heardAt : System.nanoTime();
  }

  /** Without TLS's farewell, which would wait for a writer that is stuck. */
  @Override
  public void close() throws IOException {
    wire.close();
  }

  private final class WatchedSocket extends Socket {
    @Override
    public InputStream getInputStream() throws IOException {
      return new FilterInputStream(super.getInputStream()) {
        @Override
        public int read() throws IOException {
          byte[] one = new byte[1];
          return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
          heardAt = System.nanoTime();
          awaiting = true;
          int count = super.read(target, offset, length);
          awaiting = false;
          return count;
        }
      };
    }
  }
}
