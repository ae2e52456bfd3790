package io.m2ad.protocol;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Map;

/**
 * Writes a {@link ScoredRow} to the same bytes as Jackson does. The job sends one for each row, and
 * Jackson's general way takes longer than the scoring.
 */
final class ScoredRowJson {
  private static final int BYTES_OF_HEAD = 400;
  private static final int BYTES_PER_SENSOR = 280;

  private static final byte[] OBSERVED = ":{\"observed\":".getBytes(US_ASCII);
  private static final byte[] EXPECTED = ",\"expected\":".getBytes(US_ASCII);
  private static final byte[] ERROR = ",\"error\":".getBytes(US_ASCII);
  private static final byte[] OFFSET = ",\"baselineOffset\":".getBytes(US_ASCII);
  private static final byte[] TOLERANCE = ",\"tolerance\":".getBytes(US_ASCII);
  private static final byte[] SHARE = ",\"share\":".getBytes(US_ASCII);
  private static final byte[] BAND = ",\"band\":".getBytes(US_ASCII);
  private static final byte[] ERRORS = ",\"errors\":{".getBytes(US_ASCII);

  private ScoredRowJson() {}

  static byte[] encode(ScoredRow row) {
    JsonBytes out = new JsonBytes(BYTES_OF_HEAD + BYTES_PER_SENSOR * row.sensors().size());
    out.raw("{\"site\":").text(row.site());
    out.raw(",\"asset\":").text(row.asset());
    out.raw(",\"time\":").text(row.time().toString());
    out.raw(",\"score\":").number(row.score());
    out.raw(",\"threshold\":").number(row.threshold());
    out.raw(",\"pValue\":").number(row.pValue());
    out.raw(",\"anomalous\":").raw(Boolean.toString(row.anomalous()));
    out.raw(",\"modelVersion\":").raw(Integer.toString(row.modelVersion()));
    out.raw(",\"quiet\":").text(row.quiet());
    out.raw(",\"backTested\":").raw(Boolean.toString(row.backTested()));
    out.raw(",\"sensors\":{");
    row.sensors().forEach((signal, sensor) -> write(sensor, out.nextItem().text(signal)));
    out.raw('}');
    if (row.mode() != null) {
      out.raw(",\"mode\":").text(row.mode());
    }
    if (row.unseen() != null) {
      out.raw(",\"unseen\":[");
      row.unseen().forEach(signal -> out.nextItem().text(signal));
      out.raw(']');
    }
    return out.raw('}').toBytes();
  }

  private static void write(ScoredRow.Sensor sensor, JsonBytes out) {
    out.raw(OBSERVED).number(sensor.observed());
    out.raw(EXPECTED).number(sensor.expected());
    out.raw(ERROR).number(sensor.error());
    out.raw(OFFSET).number(sensor.baselineOffset());
    out.raw(TOLERANCE).number(sensor.tolerance());
    out.raw(SHARE).number(sensor.share());
    if (sensor.band() != null) {
      out.raw(BAND).number(sensor.band());
    }
    if (sensor.errors() != null) {
      out.raw(ERRORS);
      for (Map.Entry<String, Double> error : sensor.errors().entrySet()) {
        out.nextItem().text(error.getKey()).raw(':').number(error.getValue());
      }
      out.raw('}');
    }
    out.raw('}');
  }
}
