package io.m2ad.control.workflow.orders;

import io.m2ad.control.alert.WorkOrders;
import io.m2ad.control.asset.Asset;
import io.m2ad.core.series.TimeRange;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A work order that says nothing of the alerts, as no row of the week before it was scored. */
@Schema(name = "UnjudgedWorkOrder")
public record UnjudgedOrder(
    String asset,
    long id,
    @Nullable String reference,
    Instant time,
    @Schema(
            enumeration = {
              "never-scored",
              "before-first-score",
              "after-last-score",
              "gap-in-scores"
            })
        String reason,
    @Schema(description = "The reason in words") String detail) {
  /** {@code scored} are the spans of the asset's scores, in order. */
  static UnjudgedOrder of(Asset asset, WorkOrders.WorkOrder order, List<TimeRange> scored) {
    Optional<Instant> before =
        scored.stream()
            .filter(rows -> rows.from().isBefore(order.time()))
            .map(rows -> rows.to().minusSeconds(1))
            .reduce((earlier, later) -> later);
    Optional<Instant> after =
        scored.stream()
            .map(TimeRange::from)
            .filter(first -> !first.isBefore(order.time()))
            .findFirst();
    BiFunction<String, String, UnjudgedOrder> because =
        (reason, detail) ->
            new UnjudgedOrder(
                asset.id().asset(), order.id(), order.reference(), order.time(), reason, detail);
    if (before.isEmpty()) {
      return after.isEmpty()
          ? because.apply("never-scored", "the asset has no scores")
          : because.apply(
              "before-first-score",
              "the asset's stored scores begin later, on " + dayOf(after.get()));
    }
    return after.isEmpty()
        ? because.apply(
            "after-last-score",
            "the asset's scores end over a week earlier, on " + dayOf(before.get()))
        : because.apply(
            "gap-in-scores",
            "the asset has no scores between %s and %s"
                .formatted(dayOf(before.get()), dayOf(after.get())));
  }

  private static LocalDate dayOf(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }
}
