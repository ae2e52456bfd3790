package io.m2ad.broker;

import io.m2ad.core.access.BrokerLogin;
import io.m2ad.core.access.LoginThrottle;
import io.m2ad.core.access.Secrets;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.security.auth.Subject;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager5;
import org.apache.activemq.artemis.spi.core.security.jaas.UserPrincipal;
import org.jspecify.annotations.Nullable;

/** Who gets in, and to which topics: the admin to all, and others as their logins say. */
final class Permissions implements ActiveMQSecurityManager5 {
  /** Between a user's name and its client's own id. No user's name has it. */
  private static final String OWNS = "|";

  /**
   * Over all of a user's sessions, and beyond one for each filter of its login. Each has a queue on
   * disk.
   */
  private static final int MOST_SUBSCRIPTIONS = 100;

  private final String adminPassword;
  private final Logins logins;
  private final Supplier<Stream<String>> queues;
  private final LoginThrottle throttle = new LoginThrottle(Clock.systemUTC());

  Permissions(String adminPassword, Logins logins, Supplier<Stream<String>> queues) {
    this.queues = queues;
    this.adminPassword = adminPassword;
    this.logins = logins;
  }

  /** The login that a connection came in with; empty for the admin, and before it has logged in. */
  static Optional<BrokerLogin> loginOf(@Nullable Subject subject) {
    return Stream.ofNullable(subject)
        .flatMap(known -> known.getPrivateCredentials(BrokerLogin.class).stream())
        .findFirst();
  }

  /** The user whose session has this queue; empty for the admin. */
  static Optional<String> ownerOf(String queue) {
    return Optional.of(queue)
        .filter(name -> name.matches("(?s)(agent|subscriber)/[\\w./-]+\\|.*"))
        .map(name -> name.substring(0, name.indexOf(OWNS)));
  }

  boolean stands(BrokerLogin login) {
    return logins.find(login.username()).filter(login::isSameAs).isPresent();
  }

  /** Artemis asks again before each message. */
  @Override
  public @Nullable Subject authenticate(
      @Nullable String user,
      @Nullable String password,
      @Nullable RemotingConnection connection,
      @Nullable String domain) {
    if (user == null || password == null || connection == null) {
      return null;
    }
    Subject known = connection.getSubject();
    if (known != null) {
      return known;
    }
    String address = String.valueOf(connection.getRemoteAddress()).replaceFirst(":\\d+$", "");
    Subject subject = throttle.mayTry(address, password) ? logIn(user, password, connection) : null;
    if (subject == null) {
      throttle.wrong(address, password);
    } else {
      throttle.right(address, password);
    }
    return subject;
  }

  private @Nullable Subject logIn(String user, String password, RemotingConnection connection) {
    Subject subject = new Subject();
    subject.getPrincipals().add(new UserPrincipal(user));
    if (user.equals(EmbeddedBroker.ADMIN)) {
      return Secrets.same(adminPassword, password) ? subject : null;
    }
    logins.refresh();
    BrokerLogin login = logins.find(user).filter(found -> found.hasPassword(password)).orElse(null);
    String clientId = Objects.requireNonNullElse(connection.getClientID(), "");
    // Artemis reads "::" in a queue's name as a separator, and puts the id in a selector's quotes.
    if (login == null || clientId.contains("::") || clientId.contains("'")) {
      return null;
    }
    // Each user's client ids are its own, so it can take over no other's session.
    if (!clientId.startsWith(user + OWNS)) {
      connection.setClientID(user + OWNS + clientId);
    }
    subject.getPrivateCredentials().add(login);
    return subject;
  }

  @Override
  public boolean authorize(
      @Nullable Subject subject, Set<Role> roles, CheckType check, String address) {
    BrokerLogin login = loginOf(subject).orElse(null);
    if (login == null) {
      return subject != null;
    }
    // What follows "::" names a queue.
    int queue = address.indexOf("::");
    String topic = queue < 0 ? address : address.substring(0, queue);
    return stands(login)
        && switch (check) {
          case SEND -> login.mayPublish(address);
          case CREATE_ADDRESS -> login.mayPublish(address) || login.maySubscribe(address);
          case CREATE_DURABLE_QUEUE, CREATE_NON_DURABLE_QUEUE ->
              login.maySubscribe(topic)
                  && queues.get().filter(name -> name.startsWith(login.username() + OWNS)).count()
                      < MOST_SUBSCRIPTIONS + login.subscribe().size();
          case CONSUME, DELETE_DURABLE_QUEUE, DELETE_NON_DURABLE_QUEUE -> login.maySubscribe(topic);
          default -> false;
        };
  }

  @Override
  public boolean validateUser(@Nullable String user, @Nullable String password) {
    return false;
  }

  @Override
  public boolean validateUserAndRole(
      @Nullable String user, @Nullable String password, Set<Role> roles, CheckType check) {
    return false;
  }
}
