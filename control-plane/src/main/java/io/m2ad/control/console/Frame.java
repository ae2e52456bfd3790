package io.m2ad.control.console;

import io.m2ad.control.access.Caller;
import io.m2ad.control.access.Visit;
import io.m2ad.control.notifications.ReceiverTable;
import io.m2ad.control.store.Database;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;

/** What every page shows around its content. Templates know it as {@code inject:frame}. */
@Named("frame")
@RequestScoped
public class Frame {
  private final Database database;
  private final Visit visit;

  Frame(Database database, Visit visit) {
    this.database = database;
    this.visit = visit;
  }

  public Caller caller() {
    return visit.caller();
  }

  public String csrfToken() {
    return visit.login().csrfToken();
  }

  public int failingReceivers() {
    return database.read(db -> new ReceiverTable(db).failing());
  }
}
