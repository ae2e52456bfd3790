package io.m2ad.control.orders;

import io.m2ad.control.api.SpanQuery;
import io.m2ad.control.assets.Asset;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The query parameters that choose what is evaluated. */
public class Selector extends SpanQuery {
  @QueryParam("type")
  @Parameter(description = "Only work orders of this type, such as breakdown")
  @Nullable String type;

  Assessment evaluate(Handle db, List<Asset> assets) {
    return Assessment.ofRaised(db, assets, span(), type);
  }
}
