package io.m2ad.edge;

import io.m2ad.core.BadInputException;
import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.io.BinaryReader;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.DurableFiles;
import io.m2ad.protocol.AgentInstructions.NextLogin;
import io.m2ad.protocol.Channel;
import io.m2ad.protocol.GatewayState.LoginOffer;
import io.m2ad.protocol.link.Broker;
import io.m2ad.protocol.link.ConnectionHooks;
import io.m2ad.protocol.link.MqttLink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The agent's logins at m2ad's broker: the one in its file, and those that it has rotated to. When
 * one is refused it tries the next, since a restored server knows only an earlier one.
 */
final class AgentLogins implements ConnectionHooks {
  private static final Logger LOG = LoggerFactory.getLogger(AgentLogins.class);
  private static final int VERSION = 1;
  private static final int MOST_KEPT = 4;
  private static final long FIRST_PAUSE_MILLIS = 3000;
  private static final long LONGEST_PAUSE_MILLIS = 300_000;

  private final Path file;
  private final String prefix;
  private final String receipts;

  /** Of the file's login. When a person puts another there, that is the one to use. */
  private final String origin;

  /** The likeliest first. */
  private final List<Login> rotated = new ArrayList<>();

  /** Null for the file's. */
  private @Nullable Login current;

  private @Nullable Login offered;
  private @Nullable Login wanted;
  private long tryAt = Long.MIN_VALUE;
  private long pause = FIRST_PAUSE_MILLIS;

  /** {@code taken} is whether the server is known to have its hash. */
  private record Login(String username, String password, String hash, boolean taken) {}

  AgentLogins(EdgeConfig config) {
    this.file = config.dataDir().resolve("logins");
    this.prefix = "agent/%s/%s/".formatted(config.site(), config.source());
    this.receipts = Channel.RECEIPT.filter(config.site());
    this.origin = Secrets.hash(config.broker().username() + "\n" + config.broker().password());
    if (Files.exists(file)) {
      read();
    }
    current = rotated.stream().filter(Login::taken).findFirst().orElse(null);
  }

  private void read() {
    try {
      BinaryReader in = new BinaryReader(Files.readAllBytes(file));
      in.expectVersion(VERSION, "it");
      if (in.getString().equals(origin)) {
        rotated.addAll(
            in.getList(
                each ->
                    new Login(
                        each.getString(), each.getString(), each.getString(), each.getBoolean())));
      }
    } catch (IOException e) {
      throw BadInputException.ofFile(file, e);
    } catch (IllegalStateException e) {
      throw new BadInputException(
          "%s: %s; remove the file, and replace the agent's login".formatted(file, e.getMessage()),
          e);
    }
  }

  @Override
  public synchronized Broker broker(Broker usual) {
    return current == null
        ? usual
        : new Broker(
            usual.url(),
            current.username,
            current.password,
            usual.trust(),
            usual.certificate(),
            usual.proxy());
  }

  @Override
  public synchronized void loginRefused() {
    int next = current == null ? 0 : rotated.indexOf(current) + 1;
    current = next < rotated.size() ? rotated.get(next) : null;
  }

  /** A broker whose rules were written for an earlier release still takes its rows. */
  @Override
  public boolean isOptional(String filter) {
    return !filter.equals(receipts);
  }

  /** Two gateways under one name then both get their rows and reports through. */
  @Override
  public boolean givesWay() {
    return true;
  }

  /** {@code next} is null if the agent is to stay with its login. */
  synchronized void follow(@Nullable NextLogin next) {
    offered = null;
    if (next == null || !next.username().startsWith(prefix)) {
      wanted = null;
      pause = FIRST_PAUSE_MILLIS;
      return;
    }
    Login known =
        rotated.stream()
            .filter(login -> login.username.equals(next.username()))
            .findFirst()
            .orElse(null);
    try {
      if (next.passwordHash() == null) {
        offered = known != null ? known : keep(made(next.username()));
      } else if (known != null && known.hash.equals(next.passwordHash())) {
        wanted =
            known.taken ? known : keep(new Login(known.username, known.password, known.hash, true));
      }
    } catch (IOException e) {
      LOG.warn("The agent stays with its login, as {} cannot be written: {}", file, e.getMessage());
    }
  }

  private static Login made(String username) {
    String password = Secrets.make();
    return new Login(username, password, BrokerLogin.hash(password), false);
  }

  /** On disk before the server hears of it, or a crash could lock the agent out. */
  private Login keep(Login login) throws IOException {
    List<Login> kept =
        Stream.of(Stream.of(login), Stream.ofNullable(current), rotated.stream())
            .flatMap(each -> each)
            .filter(each -> each.equals(login) || !each.username.equals(login.username))
            .distinct()
            .limit(MOST_KEPT)
            .toList();
    DurableFiles.replaceSecret(
        file,
        new BinaryWriter()
            .putInt(VERSION)
            .putString(origin)
            .putList(
                kept,
                (each, out) ->
                    out.putString(each.username)
                        .putString(each.password)
                        .putString(each.hash)
                        .putBoolean(each.taken))
            .toBytes());
    rotated.clear();
    rotated.addAll(kept);
    return login;
  }

  /** A broker may take some seconds to learn of a login, so this tries again, ever more rarely. */
  synchronized void tend(MqttLink link, Moment now) {
    if (wanted != null
        && link.isConnected()
        && !wanted.username.equals(link.username())
        && now.steady() >= tryAt) {
      tryAt = now.steady() + pause;
      pause = Math.min(LONGEST_PAUSE_MILLIS, 2 * pause);
      current = wanted;
      link.reconnect();
    }
  }

  synchronized @Nullable LoginOffer offer() {
    return offered == null ? null : new LoginOffer(offered.username, offered.hash);
  }
}
