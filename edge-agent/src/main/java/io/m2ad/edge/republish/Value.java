package io.m2ad.edge.republish;

import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.Condition;
import org.jspecify.annotations.Nullable;

/** The parts of a condition that a screen can bind one by one. */
enum Value {
  ALERTING(Boolean.class),
  JUDGED(Boolean.class),
  STATE(String.class),
  HEALTH(Integer.class),
  PRIORITY(String.class),
  SENSOR(String.class),
  ALERT(String.class),
  ACKNOWLEDGED(Boolean.class);

  final Class<?> type;

  Value(Class<?> type) {
    this.type = type;
  }

  /** Null if the condition has none. */
  @Nullable Object of(Condition condition) {
    Condition.OpenAlert alert = condition.alert();
    return switch (this) {
      case ALERTING -> condition.alerting();
      case JUDGED -> condition.judged();
      case STATE -> condition.state();
      case HEALTH -> condition.health();
      case PRIORITY -> condition.priority();
      case SENSOR -> alert == null ? null : alert.sensor();
      case ALERT -> alert == null ? null : alert.sentence();
      case ACKNOWLEDGED -> alert != null && alert.acknowledged();
    };
  }

  String spelling() {
    return Fields.spelling(this);
  }
}
