package io.m2ad.control.web.access;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.access.Logins;
import io.m2ad.control.platform.access.Role;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.web.http.Bodies;
import io.m2ad.control.web.http.Name;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.m2ad.control.web.http.SomeSites;
import io.m2ad.control.web.http.Text;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Secrets;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Issues, rotates and revokes tokens. */
@Path("/api/v1/tokens")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
public class TokenResource {
  private static final int LONGEST_NAME = 100;

  private final Tokens tokens;
  private final Visit visit;
  private final Clock clock;

  TokenResource(Tokens tokens, Visit visit, Clock clock) {
    this.tokens = tokens;
    this.visit = visit;
    this.clock = clock;
  }

  @Schema(name = "TokenRequest")
  record Request(
      @Schema(required = true, description = "Who has it, as comments and the audit log will say")
          @NotNull
          @Text(longest = LONGEST_NAME, oneLine = true)
          String name,
      @Schema(
              required = true,
              implementation = String.class,
              enumeration = {"viewer", "operator", "admin"})
          @NotNull
          Role role,
      @Schema(description = "Left out for all") @SomeSites
          @Nullable List<@Name("site") String> sites,
      @Schema(description = "Left out for never", implementation = String.class, examples = "90d")
          @Nullable Duration expiresAfter) {}

  @Schema(name = "TokenRotationRequest")
  record Rotation(
      @Schema(
              description = "How long the old token still works; 7d if not given",
              implementation = String.class,
              examples = "7d")
          @Nullable Duration overlap,
      @Schema(
              description = "Left out for as long as the old one had",
              implementation = String.class,
              examples = "90d")
          @Nullable Duration expiresAfter) {}

  @Schema(name = "IssuedToken")
  record Issued(
      @JsonUnwrapped Tokens.Token issued, @Schema(description = "Shown only now") String token) {}

  @GET
  @Operation(summary = "List the tokens, without their secrets")
  public Page<Tokens.Token> list(@BeanParam Paging paging) {
    return paging.of(tokens::after, Tokens.Token::id);
  }

  @POST
  @Operation(summary = "Issue a token")
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Issued.class)))
  public RestResponse<Issued> issue(@Valid Request body) {
    Caller caller = new Caller(body.name().strip(), body.role(), Bodies.sites(body.sites()));
    if (caller.name().equals(Logins.FIRST_ADMIN.name())) {
      throw BadInputException.ofField(
          "name", "\"admin\" stands for the first token; choose another");
    }
    Instant now = clock.instant();
    Instant expires = body.expiresAfter() == null ? null : now.plus(body.expiresAfter());
    if (now.equals(expires)) {
      throw BadInputException.ofField(
          "expiresAfter", "must be over zero; leave it out for a token that never expires");
    }
    String secret = Tokens.PREFIX + Secrets.make();
    Tokens.Token token = tokens.add(caller, secret, now, expires);
    visit.note(
        "token %d for %s, as %s of %s"
            .formatted(
                token.id(),
                token.name(),
                token.role(),
                token.sites().isEmpty() ? "all sites" : String.join(", ", token.sites())));
    return RestResponse.status(Response.Status.CREATED, new Issued(token, secret));
  }

  @POST
  @Path("{id}/rotation")
  @Operation(summary = "Issue a token's successor; the old one ends by itself after the overlap")
  @APIResponse(
      responseCode = "201",
      description = "Issued",
      content = @Content(schema = @Schema(implementation = Issued.class)))
  public RestResponse<Issued> rotate(@PathParam("id") long id, @Valid Rotation body) {
    if (Duration.ZERO.equals(body.expiresAfter())) {
      throw BadInputException.ofField("expiresAfter", "must be over zero");
    }
    String secret = Tokens.PREFIX + Secrets.make();
    Tokens.Token token =
        tokens.rotate(
            id,
            secret,
            clock.instant(),
            Objects.requireNonNullElse(body.overlap(), Tokens.USUAL_OVERLAP),
            body.expiresAfter());
    visit.note("token %d for %s takes its place".formatted(token.id(), token.name()));
    return RestResponse.status(Response.Status.CREATED, new Issued(token, secret));
  }

  @DELETE
  @Path("{id}")
  @Operation(summary = "Revoke a token, and end its sessions and event streams")
  public void revoke(@PathParam("id") long id) {
    visit.note(
        "the token of "
            + tokens
                .remove(id)
                .orElseThrow(() -> ApiException.notFound("there is no token " + id))
                .name());
  }
}
