package io.m2ad.core.settings;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.calibration.SignalPath;
import io.m2ad.core.calibration.Tail;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an operator says about one signal. Whatever is null is derived.
 *
 * @param as a {@code system/sensor/summary} name that places a foreign name in the hierarchy
 * @param components of the sensor's mixture; null leaves the choice to BIC
 * @param weight the sensor's share of the score, relative to the others
 * @param cuts for a covariate, the bounds of its bins; empty takes training quantiles
 * @param direction which way the sensor must move to raise an alert
 * @param description what people know of it; never null
 * @param keepCounter whether it is scored even if it only counts. Naming a signal says so too,
 *     unless it is named only to be described.
 */
public record SignalSettings(
    @Nullable String as,
    ErrorKind error,
    Tail tail,
    @Nullable Integer components,
    @Nullable Double weight,
    List<Double> cuts,
    Direction direction,
    SignalDescription description,
    boolean keepCounter) {
  public static final SignalSettings DEFAULT =
      new SignalSettings(null, ErrorKind.POINT, Tail.UPPER, null, null, List.of());

  public SignalSettings(
      @Nullable String as,
      ErrorKind error,
      Tail tail,
      @Nullable Integer components,
      @Nullable Double weight,
      List<Double> cuts) {
    this(as, error, tail, components, weight, cuts, Direction.BOTH);
  }

  public SignalSettings(
      @Nullable String as,
      ErrorKind error,
      Tail tail,
      @Nullable Integer components,
      @Nullable Double weight,
      List<Double> cuts,
      Direction direction) {
    this(as, error, tail, components, weight, cuts, direction, SignalDescription.NONE, false);
  }

  static SignalSettings from(Fields fields) {
    fields.only(
        "as",
        "error",
        "tail",
        "components",
        "weight",
        "cuts",
        "direction",
        "keepCounter",
        "displayName",
        "unit",
        "component",
        "limits");
    Optional<Tail> tail = fields.choice("tail", Tail.class);
    ErrorKind error = fields.choice("error", ErrorKind.class).orElse(DEFAULT.error);
    return new SignalSettings(
        fields.parsed("as", SignalSettings::fullName).orElse(null),
        error,
        tail.orElse(error == ErrorKind.AREA ? Tail.TWO_SIDED : Tail.UPPER),
        fields.whole("components", 1, 8).map(Long::intValue).orElse(null),
        fields.number("weight", 0, 1e6).orElse(null),
        fields.numbers("cuts").stream().sorted().distinct().toList(),
        fields.choice("direction", Direction.class).orElse(Direction.BOTH),
        SignalDescription.from(fields),
        fields.flag("keepCounter").orElse(false));
  }

  /** What a model needs of it. */
  SignalSettings undescribed() {
    return new SignalSettings(as, error, tail, components, weight, cuts, direction);
  }

  boolean isOnlyDescribed() {
    return !keepCounter
        && !description.equals(SignalDescription.NONE)
        && undescribed().equals(DEFAULT);
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    json.put("as", as)
        .put("error", Fields.spelling(error))
        .put("tail", Fields.spelling(tail))
        .put("components", components)
        .put("weight", weight);
    cuts.forEach(json.putArray("cuts")::add);
    json.put("direction", Fields.spelling(direction));
    if (keepCounter) {
      json.put("keepCounter", true);
    }
    return json.setAll(description.toJson());
  }

  private static String fullName(String name) {
    if (!SignalPath.isFullName(name)) {
      throw new BadInputException(
          BadInputException.quote(name) + " is not of the form system/sensor/summary");
    }
    return name;
  }
}
