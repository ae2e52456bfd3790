package io.m2ad.edge.input.opcua;

import io.m2ad.core.settings.Fields;
import io.m2ad.edge.input.Settings;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.jspecify.annotations.Nullable;

/**
 * How a connection is secured, and who the agent is to the server.
 *
 * @param trusted the server's certificate, or its issuer's
 * @param application null if the agent makes its own
 */
record Access(
    Security security,
    List<X509Certificate> trusted,
    @Nullable Identity application,
    @Nullable Identity user,
    @Nullable String username,
    @Nullable String password) {

  enum Security {
    NONE,
    SIGN,
    SIGN_AND_ENCRYPT
  }

  static Access from(Fields fields, Path base) {
    List<X509Certificate> trusted =
        fields.parsed("trust", name -> Identity.certificates(base.resolve(name))).orElse(List.of());
    Identity application = Identity.from(fields, "certificate", "privateKey", base);
    Identity user = Identity.from(fields, "userCertificate", "userPrivateKey", base);
    String username = fields.text("username").orElse(null);
    if (username != null && user != null) {
      throw fields.error("username", "give a user name or a user certificate, not both");
    }
    // A secret goes to a server that nobody vouched for only if the file says so.
    boolean open = trusted.isEmpty() && application == null && user == null && username == null;
    return new Access(
        fields
            .choice("security", Security.class)
            .orElse(open ? Security.NONE : Security.SIGN_AND_ENCRYPT),
        trusted,
        application,
        user,
        username,
        Settings.password(fields, base));
  }

  MessageSecurityMode mode() {
    return switch (security) {
      case NONE -> MessageSecurityMode.None;
      case SIGN -> MessageSecurityMode.Sign;
      case SIGN_AND_ENCRYPT -> MessageSecurityMode.SignAndEncrypt;
    };
  }

  IdentityProvider login() {
    if (user != null) {
      return new X509IdentityProvider(user.certificate(), user.key());
    }
    return username == null
        ? new AnonymousProvider()
        : new UsernameProvider(username, Objects.requireNonNullElse(password, ""));
  }

  /** Without the secrets. */
  @Override
  public String toString() {
    return Fields.spelling(security);
  }
}
