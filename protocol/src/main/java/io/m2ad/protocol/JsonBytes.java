package io.m2ad.protocol;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** JSON that is put together by hand. Whatever is not plain is left to Jackson. */
final class JsonBytes {
  /** Java writes numbers outside of this range with an exponent. */
  private static final double LEAST_PLAIN = 1e-3;

  private static final double BEYOND_PLAIN = 1e7;

  /**
   * With seven places, a plain number has up to 14 digits, and no other such is the same double.
   */
  private static final int SCALE = 10_000_000;

  /** A sign, the digits and a point. */
  private static final int LONGEST_SHORT_NUMBER = 16;

  private byte[] bytes;
  private int size;

  JsonBytes(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  JsonBytes raw(char ascii) {
    makeRoom(1);
    bytes[size++] = (byte) ascii;
    return this;
  }

  @SuppressWarnings("deprecation") // It drops each character's high byte, and ASCII has none.
  JsonBytes raw(String ascii) {
    makeRoom(ascii.length());
    ascii.getBytes(0, ascii.length(), bytes, size);
    size += ascii.length();
    return this;
  }

  JsonBytes raw(byte[] json) {
    makeRoom(json.length);
    System.arraycopy(json, 0, bytes, size, json.length);
    size += json.length;
    return this;
  }

  /** Writes a comma, unless an object or a list has just begun. */
  JsonBytes nextItem() {
    return bytes[size - 1] == '{' || bytes[size - 1] == '[' ? this : raw(',');
  }

  JsonBytes text(@Nullable String text) {
    if (text == null) {
      return raw("null");
    }
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == '\\') {
        return raw(Json.encodeAny(text));
      }
    }
    return raw('"').raw(text).raw('"');
  }

  JsonBytes number(double value) {
    double magnitude = Math.abs(value);
    if (magnitude == 0 || (magnitude >= LEAST_PLAIN && magnitude < BEYOND_PLAIN)) {
      long scaled = (long) (magnitude * SCALE + 0.5);
      if (scaled / (double) SCALE == magnitude) {
        return shortNumber(Math.copySign(1, value) < 0, scaled);
      }
    }
    return Double.isFinite(value)
        ? raw(NumberOutput.toString(value, /* useFastWriter= */ true))
        : raw(Json.encodeAny(value));
  }

  private JsonBytes shortNumber(boolean negative, long scaled) {
    makeRoom(LONGEST_SHORT_NUMBER);
    if (negative) {
      bytes[size++] = '-';
    }
    size = NumberOutput.outputInt((int) (scaled / SCALE), bytes, size);
    bytes[size++] = '.';
    int rest = (int) (scaled % SCALE);
    do {
      bytes[size++] = (byte) ('0' + rest / (SCALE / 10));
      rest = rest % (SCALE / 10) * 10;
    } while (rest != 0);
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void makeRoom(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
