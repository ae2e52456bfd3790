package io.m2ad.control.orders;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.m2ad.control.api.Bodies;
import io.m2ad.control.assets.Asset;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose what is evaluated. */
public class Selector {
  @QueryParam("type")
  @Parameter(description = "Only work orders of this type, such as breakdown")
  @Nullable String type;

  @QueryParam("from")
  @Nullable String from;

  @QueryParam("to")
  @Nullable String to;

  Assessment evaluate(Handle db, List<Asset> assets) {
    return Assessment.ofRaised(
        db,
        assets,
        Bodies.span(
            Fields.of(JsonNodeFactory.instance.objectNode().put("from", from).put("to", to))),
        type);
  }
}
