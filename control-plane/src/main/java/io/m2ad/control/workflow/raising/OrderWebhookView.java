package io.m2ad.control.workflow.raising;

import io.m2ad.control.platform.refusal.Revision;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A site's webhook for work orders as the API shows it: without its secrets. */
@Schema(name = "OrderWebhook")
public record OrderWebhookView(
    @Schema(description = "Of its address, whose path may be a secret") String host,
    boolean hasAuthorization,
    List<String> headerNames,
    @Schema(enumeration = {"json", "xml", "form"}) String format,
    String template,
    String numberAt,
    @Schema(description = "The body for a made-up alert") String example,
    String revision) {
  /** The fields that a PUT passes over, so that what GET gave can be sent back. */
  public static final List<String> READ_ONLY =
      List.of("host", "hasAuthorization", "headerNames", "example", Revision.FIELD);
}
