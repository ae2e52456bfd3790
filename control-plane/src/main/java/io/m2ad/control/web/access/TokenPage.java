package io.m2ad.control.web.access;

import io.m2ad.control.agent.Subscribers;
import io.m2ad.control.platform.access.Oidc;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.web.http.Roles;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;

/**
 * The console's page on which an admin gives and revokes access, by tokens and by subscribers'
 * logins.
 */
@Path("/tokens")
@Produces(MediaType.TEXT_HTML)
public class TokenPage {
  private final Tokens tokens;
  private final Subscribers subscribers;
  private final Oidc oidc;

  TokenPage(Tokens tokens, Subscribers subscribers, Oidc oidc) {
    this.tokens = tokens;
    this.subscribers = subscribers;
    this.oidc = oidc;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance tokens(
        List<Tokens.Token> tokens, List<Subscribers.Subscriber> subscribers, boolean oidc);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String tokens() {
    return Templates.tokens(
            tokens.after(Long.MIN_VALUE, Integer.MAX_VALUE),
            subscribers.after(Long.MIN_VALUE, Integer.MAX_VALUE),
            oidc.isOn())
        .render();
  }
}
