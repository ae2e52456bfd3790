package io.m2ad.lifecycle.diagnosis;

/**
 * Whether a sensor or the machine is failing.
 *
 * @param reason whole sentences for people
 */
public record Diagnosis(Sign sign, String reason) {
  /** What is failing. */
  public enum Source {
    SENSOR,
    MACHINE,
    UNCLEAR
  }

  /** What shows it. */
  public enum Sign {
    STUCK(Source.SENSOR),
    SPIKING(Source.SENSOR),
    OUT_OF_RANGE(Source.SENSOR),
    LONE_JUMP(Source.SENSOR),
    SILENT(Source.SENSOR),
    SEVERAL_SENSORS(Source.MACHINE),
    GRADUAL(Source.MACHINE),
    TOO_FEW_ROWS(Source.UNCLEAR),
    NONE(Source.UNCLEAR);

    private final Source source;

    Sign(Source source) {
      this.source = source;
    }

    public Source source() {
      return source;
    }
  }
}
