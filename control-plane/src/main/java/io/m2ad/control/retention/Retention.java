package io.m2ad.control.retention;

import io.m2ad.control.api.Precondition;
import io.m2ad.control.store.Columns;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.Durations;
import io.m2ad.core.settings.Fields;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** How long things are kept; null is for ever. */
@Schema(name = "RetentionRequest", description = "What is left out is kept for ever")
record Retention(
    @Schema(description = "Counted back from each asset's newest row", examples = "730d")
        @Nullable String history,
    @Schema(description = "The same") @Nullable String scores,
    @Schema(description = "Counted back from now") @Nullable String audit) {
  private static final String NAME = "retention";

  static Retention from(Fields fields) {
    fields.only("history", "scores", "audit", Precondition.FIELD);
    Function<String, Optional<String>> length =
        name ->
            fields.parsed(
                name,
                text -> {
                  Duration kept = Durations.parse(text);
                  if (kept.toDays() < 1) {
                    throw new BadInputException(
                        BadInputException.quote(text)
                            + " is under a day; leave the field out to keep all");
                  }
                  return kept.toString();
                });
    return new Retention(
        length.apply("history").orElse(null),
        length.apply("scores").orElse(null),
        length.apply("audit").orElse(null));
  }

  static Retention read(Handle db) {
    return db.select("SELECT document FROM settings WHERE name = ?", NAME)
        .map((row, context) -> from(Columns.fields(row, "document")))
        .findOne()
        .orElse(new Retention(null, null, null));
  }

  void write(Handle db) {
    db.execute(
        "INSERT INTO settings (name, document) VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET"
            + " document = excluded.document",
        NAME,
        Columns.toJson(this));
  }
}
