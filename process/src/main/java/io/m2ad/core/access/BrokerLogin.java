package io.m2ad.core.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one user of the broker may do. The control plane writes these to a file, from which the
 * broker reads them, so that they work while the control plane is down.
 *
 * @param passwordHash salted SHA-512, in the form that Mosquitto reads too
 * @param publish topic filters, whose only wildcard is {@code +}; it stands for no level that
 *     starts with _, as those are no asset's
 * @param endsAt in milliseconds since 1970; null for never
 */
public record BrokerLogin(
    String username,
    String passwordHash,
    List<String> publish,
    List<String> subscribe,
    @Nullable Long endsAt) {
  public static final String FILE = "broker-logins.json";

  private static final int VERSION = 1;
  private static final int SALT_BYTES = 12;
  private static final String SCHEME = "$6$";
  private static final Pattern HASH =
      Pattern.compile("\\$6\\$[A-Za-z0-9+/]{16}\\$[A-Za-z0-9+/]{86}==");
  private static final ObjectMapper JSON = new ObjectMapper();

  public BrokerLogin(
      String username, String passwordHash, List<String> publish, List<String> subscribe) {
    this(username, passwordHash, publish, subscribe, null);
  }

  public static boolean isHash(String text) {
    return HASH.matcher(text).matches();
  }

  public boolean hasEnded(Instant now) {
    return endsAt != null && endsAt <= now.toEpochMilli();
  }

  /** Whether the two differ in their end at most. */
  public boolean isSameAs(BrokerLogin other) {
    return equals(
        new BrokerLogin(
            other.username, other.passwordHash, other.publish, other.subscribe, endsAt));
  }

  public static String hash(String password) {
    return hash(password, Secrets.bytes(SALT_BYTES));
  }

  public boolean hasPassword(String password) {
    byte[] salt =
        Base64.getDecoder()
            .decode(passwordHash.substring(SCHEME.length(), passwordHash.lastIndexOf('$')));
    return Secrets.same(passwordHash, hash(password, salt));
  }

  public boolean mayPublish(String topic) {
    return publish.stream().anyMatch(allowed -> covers(allowed, topic));
  }

  /** Whether all that the filter matches is allowed. */
  public boolean maySubscribe(String filter) {
    return subscribe.stream().anyMatch(allowed -> covers(allowed, filter));
  }

  public static byte[] encode(List<BrokerLogin> logins) {
    ObjectNode json = JSON.createObjectNode().put("version", VERSION);
    return json.set("logins", JSON.valueToTree(logins)).toPrettyString().getBytes(UTF_8);
  }

  public static List<BrokerLogin> decode(byte[] file) {
    Fields fields = Fields.parse(JSON, file);
    if (fields.whole("version", VERSION, VERSION).isEmpty()) {
      throw fields.missing("version");
    }
    return fields.objects("logins").stream()
        .map(
            login ->
                new BrokerLogin(
                    login.required("username", String::strip),
                    login.required("passwordHash", BrokerLogin::checkedHash),
                    login.list("publish", String::strip),
                    login.list("subscribe", String::strip),
                    login.whole("endsAt", 0, Long.MAX_VALUE).orElse(null)))
        .toList();
  }

  private static String checkedHash(String hash) {
    if (!isHash(hash)) {
      throw new BadInputException("this is not a salted SHA-512 hash");
    }
    return hash;
  }

  private static boolean covers(String allowed, String asked) {
    String[] ours = allowed.split("/", -1);
    String[] theirs = asked.split("/", -1);
    return ours.length == theirs.length
        && !asked.contains("#")
        && IntStream.range(0, ours.length)
            .allMatch(
                i ->
                    (ours[i].equals("+") && !theirs[i].startsWith("_"))
                        || ours[i].equals(theirs[i]));
  }

  private static String hash(String password, byte[] salt) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-512");
      digest.update(password.getBytes(UTF_8));
      Base64.Encoder base64 = Base64.getEncoder();
      return SCHEME
          + base64.encodeToString(salt)
          + "$"
          + base64.encodeToString(digest.digest(salt));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-512", e);
    }
  }
}
