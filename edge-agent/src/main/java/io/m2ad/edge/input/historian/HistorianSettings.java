package io.m2ad.edge.input.historian;

import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.edge.input.Input;
import io.m2ad.edge.input.InputSettings;
import io.m2ad.edge.input.Meaning;
import io.m2ad.edge.input.Target;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the settings of all inputs that ask a historian have in common. */
public final class HistorianSettings implements InputSettings {
  private static final List<String> FIELDS =
      List.of(
          "name",
          "url",
          "username",
          "password",
          "passwordEnv",
          "passwordFile",
          "from",
          "every",
          "lookBack",
          "window",
          "timeout",
          "zone",
          "timeFormat",
          "dateOrder",
          "decimal",
          "timeColumn",
          "tagColumn",
          "valueColumn",
          "qualityColumn",
          "machineColumn",
          "good",
          "missing",
          "asset",
          "signals",
          "ignore",
          "hold",
          "angle",
          "counter");

  final ReadOptions options;
  final TimeFormat format;
  final Columns columns;
  final Signals signals;
  final Schedule schedule;
  final Secrets secrets;
  final boolean takesSpan;
  final Function<Duration, Source> sources;

  private final String name;

  /**
   * @param address for its name, without any secret
   * @param takesSpan whether a request can say which times it wants; if not, it gets all there is
   * @param sources makes one with a given timeout, and does not connect yet
   */
  public HistorianSettings(
      Fields given,
      String address,
      Secrets secrets,
      boolean takesSpan,
      Function<Duration, Source> sources) {
    Fields fields = Meaning.withLists(given);
    this.options =
        ReadOptions.from(
            fields.with(fields.toJson().retain("zone", "dateOrder", "decimal", "good", "missing")),
            ReadOptions.Voice.FILE);
    this.format = fields.choice("timeFormat", TimeFormat.class).orElse(TimeFormat.TIMESTAMP);
    this.columns =
        new Columns(
            new ReadOptions.Columns(
                column(fields, "time"),
                column(fields, "tag"),
                column(fields, "value"),
                column(fields, "quality")),
            column(fields, "machine"),
            options.good());
    this.signals = Signals.from(fields);
    this.schedule =
        Schedule.from(fields, Objects.requireNonNullElse(options.zone(), ZoneOffset.UTC));
    this.secrets = secrets;
    this.takesSpan = takesSpan;
    this.sources = sources;
    this.name =
        fields
            .text("name")
            .orElse(signals.asset() == null ? address : signals.asset() + " from " + address);
  }

  /** Refuses fields other than those of every historian, and the given ones. */
  public static void onlyCommonAnd(Fields fields, String... others) {
    fields.only(Stream.concat(Stream.of(others), FIELDS.stream()).toArray(String[]::new));
  }

  private static @Nullable String column(Fields fields, String role) {
    return fields.parsed(role + "Column", String::strip).orElse(null);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<Target> targets() {
    return signals.targets();
  }

  @Override
  public Set<String> assets() {
    return signals.listed().isEmpty() && signals.asset() != null
        ? Set.of(signals.asset())
        : InputSettings.super.assets();
  }

  @Override
  public boolean findsAssets() {
    return signals.byMachine();
  }

  @Override
  public Optional<Target> targetOf(String asset, String signal) {
    return signals.named(asset, signal);
  }

  @Override
  public boolean canWait() {
    return true;
  }

  @Override
  public boolean blocks() {
    return false;
  }

  @Override
  public Input open(Context context) {
    return HistorianInput.start(this, context);
  }
}
