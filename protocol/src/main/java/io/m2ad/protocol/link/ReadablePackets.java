package io.m2ad.protocol.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;

/**
 * The bytes from a broker, made readable for Paho. Paho drops the connection over a control
 * character in a topic or a property, and a persistent session would then be sent that message for
 * ever. So such characters in a topic become question marks, and properties, which m2ad does not
 * use, are removed.
 */
final class ReadablePackets extends InputStream {
  private static final int PUBLISH = 3;
  private static final int QOS_BITS = 0b110;

  private final InputStream socket;
  private ByteArrayInputStream packet = new ByteArrayInputStream(new byte[0]);

  ReadablePackets(InputStream socket) {
    this.socket = new BufferedInputStream(socket);
  }

  @Override
  public int read() throws IOException {
    return fill() ? packet.read() : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    return fill() ? packet.read(target, offset, length) : -1;
  }

  @Override
  public int available() throws IOException {
    return packet.available() + socket.available();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private boolean fill() throws IOException {
    if (packet.available() > 0) {
      return true;
    }
    int header = socket.read();
    if (header < 0) {
      return false;
    }
    byte[] body = readFully(socket, readLength(socket));
    if (header >> 4 == PUBLISH) {
      body = readable(body, (header & QOS_BITS) != 0);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream(body.length + 5);
    out.write(header);
    int length = body.length;
    do {
      out.write((length & 0x7f) | (length > 0x7f ? 0x80 : 0));
      length >>= 7;
    } while (length > 0);
    out.write(body);
    packet = new ByteArrayInputStream(out.toByteArray());
    return true;
  }

  private static byte[] readable(byte[] body, boolean hasPacketId) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
    StringBuilder topic = new StringBuilder();
    new String(readFully(in, in.readUnsignedShort()), UTF_8)
        .codePoints()
        .forEach(c -> topic.appendCodePoint(isRefused(c) ? '?' : c));
    byte[] name = topic.toString().getBytes(UTF_8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(body.length);
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeShort(name.length);
    out.write(name);
    out.write(readFully(in, hasPacketId ? 2 : 0));
    in.skipNBytes(readLength(in));
    out.write(0);
    in.transferTo(out);
    return bytes.toByteArray();
  }

  /** Control characters, Unicode's non-characters, and the mark for bytes that were not UTF-8. */
  private static boolean isRefused(int c) {
    return Character.isISOControl(c)
        || (c >= 0xfdd0 && c <= 0xfdef)
        || c == 0xfffd
        || (c & 0xfffe) == 0xfffe;
  }

  private static int readLength(InputStream in) throws IOException {
    int length = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      byte digit = readFully(in, 1)[0];
      length |= (digit & 0x7f) << shift;
      if (digit >= 0) {
        return length;
      }
    }
    throw new IOException("the broker sent a packet with a malformed length");
  }

  private static byte[] readFully(InputStream in, int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int filled = 0; filled < length; ) {
      try {
        int count = in.read(bytes, filled, length - filled);
        if (count < 0) {
          throw new EOFException();
        }
        filled += count;
      } catch (SocketTimeoutException slow) {
        // Inside a packet there is no going back. The keep-alive ends a connection that is dead.
      }
    }
    return bytes;
  }
}
