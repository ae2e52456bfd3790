package io.m2ad.protocol.link;

import static io.m2ad.protocol.link.ReadablePackets.packetStart;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Lets the MQTT 5 client speak with a 3.1.1 broker, whose packets are the same but for properties
 * and reason codes. Paho's own 3.1.1 client would need a second copy of the link, with its sockets,
 * its limits and its keep-alive.
 */
final class Mqtt311 {
  private static final int CONNECT = 1;
  private static final int CONNACK = 2;
  private static final int PUBLISH = 3;
  private static final int PUBACK = 4;
  private static final int PUBCOMP = 7;
  private static final int SUBSCRIBE = 8;
  private static final int SUBACK = 9;
  private static final int UNSUBSCRIBE = 10;
  private static final int UNSUBACK = 11;
  private static final int QOS_BITS = 0b110;
  private static final int WILL_BIT = 0b100;
  private static final int ID_BYTES = 2;

  /** In CONNECT, the version follows the name "MQTT", and the flags and keep-alive follow that. */
  private static final int VERSION_AT = 6;

  private static final int CONNECT_START_BYTES = 10;
  private static final byte VERSION = 4;

  /** MQTT 5's code for each of 3.1.1's answers to a login. */
  private static final int[] LOGIN_CODES = {0, 0x84, 0x85, 0x88, 0x86, 0x87};

  private Mqtt311() {}

  /** What the client writes, without what 3.1.1 lacks. It must flush after each packet. */
  static OutputStream toBroker(OutputStream socket) {
    return new ByteArrayOutputStream() {
      @Override
      public void flush() throws IOException {
        if (count > 0) {
          byte[] packet = older(new ByteArrayInputStream(buf, 0, count));
          reset();
          socket.write(packet);
        }
        socket.flush();
      }
    };
  }

  /** What the broker sends, with empty properties. Payloads pass through as they come. */
  static InputStream fromBroker(InputStream socket) {
    return new Newer(new BufferedInputStream(socket));
  }

  private static byte[] older(InputStream packet) throws IOException {
    int header = packet.read();
    readLength(packet);
    int type = header >> 4;
    if (type >= PUBACK && type <= PUBCOMP) {
      return packetStart(header, take(packet, ID_BYTES), 0);
    }
    byte[] start =
        switch (type) {
          case CONNECT -> take(packet, CONNECT_START_BYTES);
          case PUBLISH -> topicAndId(header, packet);
          case SUBSCRIBE, UNSUBSCRIBE -> take(packet, ID_BYTES);
          default -> new byte[0];
        };
    if (start.length == 0) {
      return packetStart(header, start, 0);
    }
    if (type == CONNECT) {
      start[VERSION_AT] = VERSION;
    }
    take(packet, readLength(packet));
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes(start);
    if (type == CONNECT && (start[VERSION_AT + 1] & WILL_BIT) != 0) {
      // The will's properties follow the client's id.
      byte[] length = take(packet, 2);
      body.writeBytes(length);
      body.writeBytes(take(packet, ByteBuffer.wrap(length).getChar()));
      take(packet, readLength(packet));
    }
    packet.transferTo(body);
    return packetStart(header, body.toByteArray(), 0);
  }

  private static final class Newer extends InputStream {
    private final InputStream socket;
    private InputStream start = InputStream.nullInputStream();

    /** So much of the packet is still in the socket. */
    private int rest;

    Newer(InputStream socket) {
      this.socket = socket;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      if (start.available() == 0 && rest == 0 && !beginPacket()) {
        return -1;
      }
      if (start.available() > 0) {
        return start.read(target, offset, length);
      }
      int count = socket.read(target, offset, Math.min(length, rest));
      rest -= Math.max(0, count);
      return count;
    }

    private boolean beginPacket() throws IOException {
      int header = socket.read();
      if (header < 0) {
        return false;
      }
      int length = readLength(socket);
      int type = header >> 4;
      byte[] taken =
          switch (type) {
            case PUBLISH -> topicAndId(header, socket);
            case CONNACK, SUBACK, UNSUBACK -> take(socket, ID_BYTES);
            default -> new byte[0];
          };
      rest = length - taken.length;
      if (rest < 0) {
        throw new IOException("the broker sent a packet that is shorter than its parts");
      }
      if (type == CONNACK) {
        int code = taken[1] & 0xff;
        taken[1] =
            (byte) (code < LOGIN_CODES.length ? LOGIN_CODES[code] : ReasonCodes.FIRST_FAILURE);
      }
      // A 0 for no properties, and in UNSUBACK another for the success that 3.1.1 takes as given.
      int zeros = taken.length == 0 ? 0 : type == UNSUBACK ? 2 : 1;
      start =
          new ByteArrayInputStream(
              packetStart(header, Arrays.copyOf(taken, taken.length + zeros), rest));
      return true;
    }

    @Override
    public int available() throws IOException {
      return start.available() + Math.min(rest, socket.available());
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }

  private static byte[] topicAndId(int header, InputStream in) throws IOException {
    byte[] length = take(in, 2);
    byte[] others =
        take(in, ByteBuffer.wrap(length).getChar() + ((header & QOS_BITS) == 0 ? 0 : ID_BYTES));
    return ByteBuffer.allocate(length.length + others.length).put(length).put(others).array();
  }

  private static int readLength(InputStream in) throws IOException {
    int length = 0;
    for (int shift = 0; shift < 28; shift += 7) {
      byte digit = take(in, 1)[0];
      length |= (digit & 0x7f) << shift;
      if (digit >= 0) {
        return length;
      }
    }
    throw new IOException("the broker sent a packet with a malformed length");
  }

  private static byte[] take(InputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }
}
