package io.m2ad.control.web.access;

import io.m2ad.control.platform.access.AuditLog;
import io.m2ad.control.platform.access.Logins;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.control.web.http.Ordering;
import io.m2ad.control.web.http.Page;
import io.m2ad.control.web.http.Paging;
import io.m2ad.control.web.http.Roles;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** The console's page of the audit log. */
@Path("/admin/audit")
@Produces(MediaType.TEXT_HTML)
public class AuditPage {
  private static final int PER_PAGE = 50;

  private final AuditLog auditLog;
  private final Tokens tokens;

  AuditPage(AuditLog auditLog, Tokens tokens) {
    this.auditLog = auditLog;
    this.tokens = tokens;
  }

  @CheckedTemplate(basePath = "")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance audit(Page<AuditLine> page, List<String> people);
  }

  @GET
  @RolesAllowed(Roles.ADMIN_OF_ALL_SITES)
  @Operation(hidden = true)
  public String show(
      @BeanParam AuditQuery query,
      @BeanParam Ordering asked,
      @QueryParam("cursor") @Nullable String cursor) {
    Ordering ordering = asked.newestUnlessAsked();
    return Templates.audit(
            Paging.first(PER_PAGE, cursor)
                .of(
                    (after, most) -> auditLog.list(ordering.slice(after, most), query.filter()),
                    entry -> ordering.key(entry.id()))
                .map(AuditLine::of),
            Stream.concat(
                    Stream.of(Logins.FIRST_ADMIN.name()),
                    tokens.after(Long.MIN_VALUE, Integer.MAX_VALUE).stream()
                        .map(Tokens.Token::name))
                .distinct()
                .toList())
        .render();
  }
}
