package io.m2ad.control.sites;

import io.m2ad.control.api.ApiException;
import io.m2ad.control.assets.Asset;
import io.m2ad.control.assets.AssetTable;
import io.m2ad.core.BadInputException;
import io.m2ad.protocol.AssetId;
import jakarta.ws.rs.PathParam;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** The site that a route's path names. */
public class SitePath {
  public static final String TEMPLATE = "/api/v1/sites/{site}";

  @PathParam("site")
  String site = "";

  public String name() {
    AssetId.fault("site", site)
        .ifPresent(
            fault -> {
              throw BadInputException.ofField("site", fault);
            });
    return site;
  }

  SiteTable.Site siteIn(Handle db) {
    return new SiteTable(db)
        .find(name())
        .orElseThrow(
            () ->
                ApiException.notFound(
                    "there is no site %s; define it or one of its assets with PUT"
                        .formatted(site)));
  }

  /** The name of a site that exists. */
  public String in(Handle db) {
    return siteIn(db).name();
  }

  public List<Asset> assetsIn(Handle db) {
    return new AssetTable(db).ofSite(in(db));
  }
}
