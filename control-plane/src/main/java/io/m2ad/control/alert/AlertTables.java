package io.m2ad.control.alert;

import static io.m2ad.control.platform.archive.ArchiveColumn.integer;
import static io.m2ad.control.platform.archive.ArchiveColumn.json;
import static io.m2ad.control.platform.archive.ArchiveColumn.moment;
import static io.m2ad.control.platform.archive.ArchiveColumn.number;
import static io.m2ad.control.platform.archive.ArchiveColumn.oneOf;
import static io.m2ad.control.platform.archive.ArchiveColumn.rowTime;
import static io.m2ad.control.platform.archive.ArchiveColumn.text;
import static io.m2ad.core.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.AssetTables;
import io.m2ad.control.asset.SignalCatalog;
import io.m2ad.control.asset.SignalNames;
import io.m2ad.control.platform.archive.ArchiveColumn;
import io.m2ad.control.platform.archive.ArchiveTable;
import io.m2ad.control.platform.archive.Arrival;
import io.m2ad.control.platform.archive.Documents;
import io.m2ad.control.platform.archive.Owner;
import io.m2ad.control.platform.archive.StoredLine;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.lifecycle.dropout.Trouble;
import io.m2ad.lifecycle.journal.Feedback;
import io.m2ad.lifecycle.recognition.FaultPattern;
import io.m2ad.protocol.Alert;
import io.m2ad.protocol.AssetId;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a site's archive has the alerts, what people have said of them, and the work orders. */
@Singleton
public final class AlertTables {
  /**
   * The state of an imported alert that fires, until its asset is in its site. No worker follows
   * it.
   */
  private static final String STAGED = "staged";

  /** An imported alert was told where it fired, so its wait for a person is never escalated. */
  private static final long NEVER = Instant.parse("9999-01-01T00:00:00Z").toEpochMilli();

  private static final String OF_ITS_ALERTS =
      "alert_serial IN (SELECT serial FROM alerts WHERE asset_id = ?)";
  private static final ArchiveColumn ALERT = ArchiveColumn.whole("alert_serial").named("alert");
  private static final TypeReference<Alert> MESSAGE = new TypeReference<>() {};
  private static final TypeReference<Appraisal> APPRAISAL = new TypeReference<>() {};

  private static final ArchiveTable ALERTS =
      ArchiveTable.of(
              "alerts",
              "serial",
              text("id"),
              text("kind").onlyShown(),
              text("state").onlyShown(),
              rowTime("start").onlyShown(),
              rowTime("end").onlyShown(),
              rowTime("peak").onlyShown(),
              number("severity").onlyShown(),
              text("priority").onlyShown(),
              text("top_sensors").onlyShown(),
              integer("model_version").onlyShown(),
              text("sentence").onlyShown(),
              oneOf("feedback", Feedback.values()).named("verdict").optional(),
              text("feedback_component").named("component").optional(),
              text("feedback_cause").named("cause").optional(),
              text("feedback_action").named("action").optional(),
              moment("fired_at").optional(),
              moment("resolved_at").optional(),
              text("acknowledged_by").optional(),
              moment("acknowledged_at").optional(),
              text("assigned_to").optional(),
              moment("escalated_at").optional(),
              text("snoozed_by").optional(),
              moment("snoozed_until").optional(),
              number("snoozed_below").optional(),
              rowTime("appraised_to").optional(),
              text("message", Documents::object),
              json("appraisal", APPRAISAL).optional())
          .numbered("alert")
          .onExport((line, owner) -> show(line))
          .onImport(AlertTables::restore);

  private final Database db;
  private final SignalCatalog signalCatalog;

  AlertTables(Database db, SignalCatalog signalCatalog) {
    this.db = db;
    this.signalCatalog = signalCatalog;
  }

  public List<ArchiveTable> ofAnAsset() {
    return List.of(
        ALERTS,
        ofAlerts(
            "comments",
            "alert_serial, id",
            ALERT,
            moment("written_at"),
            text("author"),
            text("text")),
        ofAlerts("fault_patterns", "alert_serial", ALERT, text("stages"))
            .onExport((line, owner) -> line.put("stages", Columns.toJson(stagesOf(line, owner))))
            .onImport(
                (line, arrival) ->
                    line.put(
                        "stages",
                        PackedPattern.pack(
                            new FaultPattern(
                                Documents.read(
                                    line.text("stages"),
                                    new TypeReference<List<FaultPattern.Stage>>() {})),
                            namesOf(arrival.owner())))),
        ofAlerts(
                "raised_orders",
                "alert_serial",
                ALERT,
                oneOf("state", "sending", "failed", "unconfirmed", "open", "closed"),
                text("number").optional(),
                text("raised_by"),
                moment("raised_at"),
                moment("closed_at").optional(),
                ArchiveColumn.whole("maintenance_id").named("window").optional(),
                text("error").optional(),
                text("idempotency_key"),
                json("closing", new TypeReference<RaisedOrder.Closing>() {}).optional())
            .referring("maintenance_id", AssetTables.MAINTENANCE),
        ArchiveTable.of(
            "work_orders",
            "id",
            rowTime("time"),
            text("reference").optional(),
            text("type").optional(),
            text("component").optional(),
            text("description").optional(),
            text("remarks").optional(),
            text("identity")));
  }

  /** Lets an imported asset's open alerts fire. Nobody is told of them. */
  public void release(long assetKey) {
    db.execute(
        "UPDATE alerts SET state = ? WHERE asset_id = ? AND state = ?",
        Alert.FIRING,
        assetKey,
        STAGED);
    db.execute(
        "UPDATE alerts SET appraisal_due = TRUE WHERE asset_id = ? AND appraisal IS NULL",
        assetKey);
    db.wake(Appraisals.WORKER);
  }

  private static ArchiveTable ofAlerts(String table, String order, ArchiveColumn... columns) {
    return ArchiveTable.of(table, order, columns)
        .where(OF_ITS_ALERTS)
        .referring("alert_serial", ALERTS);
  }

  private SignalNames namesOf(Owner owner) {
    return requireNonNull(signalCatalog.of(List.of(owner.key())).get(owner.key()));
  }

  private List<FaultPattern.Stage> stagesOf(StoredLine line, Owner owner) {
    return PackedPattern.unpack((byte[]) requireNonNull(line.get("stages")), namesOf(owner))
        .stages()
        .stream()
        .map(
            stage ->
                new FaultPattern.Stage(stage.last(), stage.rows(), new TreeMap<>(stage.sensors())))
        .toList();
  }

  private static Appraisal appraisalOf(StoredLine line, Alert alert) {
    return line.get("appraisal") == null
        ? Appraisal.of(alert)
        : Documents.read(line.text("appraisal"), APPRAISAL);
  }

  /** The message loses its names, which are those of the place that it is imported to. */
  private static void show(StoredLine line) {
    Alert alert = Documents.read(line.text("message"), MESSAGE);
    Appraisal appraisal = appraisalOf(line, alert);
    line.put("start", Columns.seconds(alert.start()))
        .put("end", Columns.seconds(alert.end()))
        .put("peak", Columns.seconds(alert.peak()))
        .put("priority", Fields.spelling(appraisal.priority()))
        .put(
            "top_sensors",
            alert.topSensors().stream().map(Alert.Sensor::signal).collect(Collectors.joining("|")))
        .put("model_version", alert.modelVersion())
        .put("sentence", appraisal.sentence())
        .put(
            "message",
            Documents.object(Columns.toJson(alert))
                .remove(List.of("id", "site", "asset"))
                .toString());
  }

  private static void restore(StoredLine line, Arrival arrival) {
    AssetId asset = arrival.owner().id();
    ObjectNode message =
        Documents.object(line.text("message"))
            .put("site", asset.site())
            .put("asset", asset.asset())
            .put("id", line.text("id"));
    Alert alert = checked(message);
    if (arrival.renamed()) {
      // The job and the life cycle will give it this id, and the original may be on the same
      // server.
      Alert.DataProblem problem = alert.problem();
      alert =
          checked(
              message.put(
                  "id",
                  problem == null
                      ? Alert.idOf(asset, alert.start())
                      : Alert.of(asset, problem, alert.start(), 0).id()));
    }
    Appraisal appraisal = appraisalOf(line, alert);
    line.put("id", alert.id())
        .put("message", Columns.toJson(alert))
        .put("position", Alerts.TYPES * alert.start().getEpochSecond() + typeOf(alert))
        .put("kind", alert.kind())
        .put("state", alert.end() == null ? STAGED : Alert.RESOLVED)
        .put("severity", alert.severity())
        .put("priority", appraisal.priority().number())
        .put("shared_by", appraisal.sharedBy())
        .put("appraisal_due", false)
        .put("waiting_since", NEVER);
    if (line.get("snoozed_until") != null
        && line.whole("snoozed_until") <= arrival.now().toEpochMilli()) {
      // Its end would be announced.
      line.put("snoozed_by", null).put("snoozed_until", null).put("snoozed_below", null);
    }
  }

  private static Alert checked(ObjectNode message) {
    try {
      Alert alert = Documents.read(message.toString(), MESSAGE);
      if (!alert.state().equals(alert.end() == null ? Alert.FIRING : Alert.RESOLVED)
          || !alert.kind().equals(alert.problem() == null ? Alert.ANOMALY : Alert.DATA_QUALITY)) {
        throw new BadInputException(
            "its state does not fit its end, or its kind does not fit its problem");
      }
      return alert;
    } catch (BadInputException e) {
      throw e.at("column \"message\"");
    }
  }

  private static int typeOf(Alert alert) {
    Alert.DataProblem problem = alert.problem();
    return problem == null
        ? 0
        : Stream.of(Trouble.Type.values())
            .filter(type -> Fields.spelling(type).equals(problem.type()))
            .map(Alerts::numberOf)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "column \"message\": %s is no type of data problem"
                            .formatted(quote(problem.type()))));
  }
}
