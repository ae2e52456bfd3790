package io.m2ad.edge.managed;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.SecretFile;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.ServerSettings;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The secrets in the gateway's file, each tied to the hosts that it may be sent to. */
final class NamedSecrets {
  private final Map<String, Secret> byName = new TreeMap<>();

  /** {@code value} is the secret itself, or the path of a private key. */
  private record Secret(String value, boolean isKey, List<HostRule> to) {}

  NamedSecrets(Fields secrets, Path base) {
    for (String name : secrets.names()) {
      Fields secret = secrets.object(name).only("value", "env", "file", "keyFile", "to");
      List<String> values =
          Stream.of(
                  secret.text("value"),
                  secret.parsed("env", NamedSecrets::variable),
                  secret.parsed("file", file -> SecretFile.read(base.resolve(file))),
                  secret.parsed("keyFile", file -> base.resolve(file).toString()))
              .flatMap(Optional::stream)
              .toList();
      if (values.size() != 1) {
        throw secrets.error(name, "give one of value, env, file and keyFile");
      }
      List<HostRule> to = secret.list("to", HostRule::parse);
      if (to.isEmpty()) {
        throw secret.error("to", "list the hosts that this secret may be sent to");
      }
      byName.put(name, new Secret(values.get(0), secret.text("keyFile").isPresent(), to));
    }
  }

  private static String variable(String name) {
    String value = System.getenv(name);
    if (value == null) {
      throw new BadInputException(
          "the environment has no variable " + BadInputException.quote(name));
    }
    return value;
  }

  /** Puts each secret in the place of its name, in the fields that are meant for secrets. */
  void fillIn(Connection connection) {
    ServerSettings.SECRETS.forEach(name -> fillIn(connection, connection, name, false));
    ServerSettings.KEYS.forEach(name -> fillIn(connection, connection, name, true));
    for (String list : List.of("headers", "parameters")) {
      if (connection.json().path(list) instanceof ObjectNode json) {
        Connection holder = new Connection(connection.fields().object(list), json);
        holder.fields().names().forEach(name -> fillIn(connection, holder, name, false));
      }
    }
    connection.proxy().ifPresent(this::fillIn);
  }

  private void fillIn(Connection connection, Connection holder, String field, boolean isKey) {
    if (!holder.json().path(field).isObject()) {
      return;
    }
    Fields fields = holder.fields();
    String name = fields.object(field).only("secret").required("secret", String::strip);
    String quoted = BadInputException.quote(name);
    Secret secret = byName.get(name);
    if (secret == null) {
      throw fields.error(
          field,
          "the gateway's file has no secret %s under managed.secrets; it has %s"
              .formatted(quoted, byName.isEmpty() ? "none" : String.join(", ", byName.keySet())));
    }
    if (secret.isKey != isKey) {
      throw fields.error(
          field, "the secret %s is %s keyFile".formatted(quoted, isKey ? "no" : "a"));
    }
    Collection<Address> addresses = connection.addresses().values();
    if (addresses.isEmpty()) {
      throw fields.missing("url");
    }
    for (Address address : addresses) {
      if (secret.to.stream().noneMatch(rule -> rule.admits(address))) {
        throw fields.error(
            field,
            "the gateway's file does not let the secret %s go to %s".formatted(quoted, address));
      }
    }
    holder.json().put(field, secret.value);
  }

  /** For words that go to the server. */
  String hideIn(String words) {
    String hidden = words;
    for (Secret secret : byName.values()) {
      if (!secret.isKey && !secret.value.isEmpty()) {
        // A complaint quotes a long text in part.
        hidden =
            hidden
                .replace(BadInputException.quote(secret.value), "(a secret)")
                .replace(secret.value, "(a secret)");
      }
    }
    return hidden;
  }
}
