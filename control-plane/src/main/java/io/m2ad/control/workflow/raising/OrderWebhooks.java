package io.m2ad.control.workflow.raising;

import com.fasterxml.jackson.core.type.TypeReference;
import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.events.Changes;
import io.m2ad.control.platform.events.Edit;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.refusal.Revision;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Keeps each site's webhook for work orders. */
@Singleton
public final class OrderWebhooks {
  private final Database db;
  private final Changes changes;
  private final Sites sites;

  OrderWebhooks(Database db, Changes changes, Sites sites) {
    this.db = db;
    this.changes = changes;
    this.sites = sites;
  }

  public Optional<OrderWebhookView> find(String site) {
    return of(sites.get(site).name()).map(OrderWebhook::view);
  }

  public OrderWebhookView get(String site) {
    return find(site)
        .orElseThrow(
            () ->
                ApiException.notFound(
                    "the site %s has no webhook for work orders".formatted(site)));
  }

  public OrderWebhookView define(String site, Fields given, Revision.Expected expected) {
    return db.write(
        () -> {
          sites.lock(sites.get(site).name());
          Optional<OrderWebhook> before = of(site);
          expected.check(before.map(Revision::of).orElse(null));
          OrderWebhook webhook = OrderWebhook.from(given, before);
          db.execute(
              "INSERT INTO order_webhooks (site, settings) VALUES (?, ?) ON CONFLICT (site) DO"
                  + " UPDATE SET settings = excluded.settings",
              site,
              Columns.toJson(webhook));
          changes.record(
              Edit.of(
                  "sites/" + site + "/work-order-webhook",
                  before.map(old -> old.forAudit(old)).orElse(null),
                  webhook.forAudit(before.orElse(webhook))));
          return get(site);
        });
  }

  /** The orders that it has raised stay. */
  public void remove(String site) {
    get(site);
    db.execute("DELETE FROM order_webhooks WHERE site = ?", site);
  }

  Optional<OrderWebhook> of(String site) {
    return db.select("SELECT settings FROM order_webhooks WHERE site = ?", site)
        .map(
            (row, context) ->
                Columns.fromJson(row, "settings", new TypeReference<OrderWebhook>() {}))
        .findOne();
  }
}
