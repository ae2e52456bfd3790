package io.m2ad.control.alert;

import com.fasterxml.jackson.annotation.JsonValue;
import io.m2ad.core.settings.Fields;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** How soon an alert needs a person. */
@Schema(
    name = "Priority",
    type = SchemaType.STRING,
    enumeration = {"low", "medium", "high", "urgent"})
public enum Priority {
  LOW,
  MEDIUM,
  HIGH,
  URGENT;

  /** A number beyond either end gives that end. */
  static Priority of(int number) {
    return values()[Math.max(0, Math.min(URGENT.number(), number))];
  }

  /** As it is stored. */
  @SuppressWarnings("EnumOrdinal") // They keep their order.
  public int number() {
    return ordinal();
  }

  public boolean isAtLeast(Priority other) {
    return compareTo(other) >= 0;
  }

  @JsonValue
  @Override
  public String toString() {
    return Fields.spelling(this);
  }
}
