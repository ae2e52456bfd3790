package io.m2ad.control.web.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.m2ad.control.asset.Sites;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.access.Visit;
import io.m2ad.control.platform.health.Outage;
import io.m2ad.control.platform.health.Outages;
import io.m2ad.control.workflow.notifications.Notifications;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What every page shows around its content. Templates know it as {@code inject:frame}. */
@Named("frame")
@RequestScoped
public class Frame {
  private final Notifications notifications;
  private final Outages outages;
  private final Visit visit;
  private final Sites sites;
  private final RoutingContext request;

  Frame(
      Notifications notifications,
      Outages outages,
      Visit visit,
      Sites sites,
      RoutingContext request) {
    this.notifications = notifications;
    this.outages = outages;
    this.visit = visit;
    this.sites = sites;
    this.request = request;
  }

  public Caller caller() {
    return visit.caller();
  }

  public String csrfToken() {
    return visit.login().csrfToken();
  }

  public int failingReceivers() {
    return notifications.failingReceivers();
  }

  public List<Outage> outages() {
    return outages.all();
  }

  /** Those that the caller may see, by name. */
  public List<String> sites() {
    return caller().sites().isEmpty() ? sites.names() : caller().sites();
  }

  /** With any that were chosen and are not there, such as a pattern. */
  public List<String> sitesWith(List<String> chosen) {
    return Stream.concat(sites().stream(), chosen.stream()).distinct().toList();
  }

  /** A parameter of the page's address; empty if it has none. */
  public String asked(String name) {
    return Objects.requireNonNullElse(request.queryParams().get(name), "");
  }

  public boolean isFiltered() {
    return !request.queryParams().isEmpty();
  }

  /** The address of this list's first page, with one parameter changed. Empty removes it. */
  public String here(String name, String value) {
    return Stream.concat(
            request.queryParams().entries().stream()
                .filter(old -> !List.of(name, "cursor").contains(old.getKey())),
            Stream.of(Map.entry(name, value)))
        .filter(parameter -> !parameter.getValue().isEmpty())
        .map(
            parameter ->
                URLEncoder.encode(parameter.getKey(), UTF_8)
                    + "="
                    + URLEncoder.encode(parameter.getValue(), UTF_8))
        .collect(Collectors.joining("&", "?", ""));
  }
}
