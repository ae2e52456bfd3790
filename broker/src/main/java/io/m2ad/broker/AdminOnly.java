package io.m2ad.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Set;
import org.apache.activemq.artemis.core.security.CheckType;
import org.apache.activemq.artemis.core.security.Role;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager;
import org.jspecify.annotations.Nullable;

/** Lets in one user, who may do anything. */
final class AdminOnly implements ActiveMQSecurityManager {
  private final byte[] password;

  AdminOnly(String password) {
    this.password = password.getBytes(UTF_8);
  }

  @Override
  public boolean validateUser(@Nullable String user, @Nullable String given) {
    return EmbeddedBroker.ADMIN.equals(user)
        && given != null
        && MessageDigest.isEqual(password, given.getBytes(UTF_8));
  }

  @Override
  public boolean validateUserAndRole(
      @Nullable String user, @Nullable String given, Set<Role> roles, CheckType check) {
    return validateUser(user, given);
  }
}
