package io.m2ad.edge.managed;

import io.m2ad.core.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the gateway's lists of hosts: {@code host}, {@code host:port}, either with a scheme
 * in front, or a whole JDBC address. Names are compared as they are written, and not looked up.
 *
 * @param host null for a whole JDBC address
 */
record HostRule(
    String text, @Nullable String scheme, @Nullable String host, @Nullable Integer port) {
  private static final Pattern FORM =
      Pattern.compile("(?:([a-z.]+)://)?" + Address.HOST + Address.PORT);

  static HostRule parse(String text) {
    if (text.startsWith("jdbc:")) {
      return new HostRule(text, null, null, null);
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(
          "a host is listed as plc-1, plc-1:4840 or opc.tcp://plc-1:4840, or by a whole JDBC"
              + " address");
    }
    return new HostRule(
        text,
        parts.group(1),
        Address.plain(parts.group(2)),
        parts.group(3) == null ? null : Integer.valueOf(parts.group(3)));
  }

  boolean admits(Address address) {
    return host == null
        ? text.equals(address.text())
        : host.equals(address.host())
            && (scheme == null || scheme.equals(address.scheme()))
            && (port == null || port == address.port());
  }
}
