package io.m2ad.control.access;

import static java.util.Objects.requireNonNull;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;

/** The request that is being answered, as the gate let it in. */
@RequestScoped
public class Visit {
  static final String LOGIN = "m2ad.login";
  static final String NOTE = "m2ad.note";

  private final RoutingContext request;

  Visit(RoutingContext request) {
    this.request = request;
  }

  public Login login() {
    return requireNonNull(request.<Login>get(LOGIN));
  }

  public Caller caller() {
    return login().caller();
  }

  /** Says in the audit log what the request's path does not. Never give a secret. */
  public void note(String detail) {
    request.put(NOTE, detail);
  }
}
