package io.m2ad.control.web.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.asset.FileReading;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The settings for a table of readings. Its asset remembers them, and an empty one drops that. */
public class HistoryQuery extends ReadingQuery {
  private static final String SIGNALS = "; separated by commas, and * stands for any text";

  @QueryParam("hold")
  @Parameter(description = "Signals stored on change, whose value holds until the next" + SIGNALS)
  List<String> hold = List.of();

  @QueryParam("angle")
  @Parameter(description = "Signals in degrees around a circle" + SIGNALS)
  List<String> angle = List.of();

  @QueryParam("counter")
  @Parameter(description = "Signals that only rise, and are read as their rise per hour" + SIGNALS)
  List<String> counter = List.of();

  @QueryParam("unit")
  @Parameter(description = "SIGNAL=UNIT, such as power=kW, to which values are converted" + SIGNALS)
  List<String> unit = List.of();

  @QueryParam("localDay")
  @Parameter(description = "true makes a daily row hold the calendar day of the zone")
  @Nullable String localDay;

  @QueryParam("machineColumn")
  @Parameter(description = "The header of the machines' names")
  @Nullable String machineColumn;

  @QueryParam("machine")
  @Parameter(description = "The one machine that is read")
  @Nullable String machine;

  @QueryParam(FileReading.ONE_ASSET)
  @Parameter(description = "true reads all machines as one asset, with signals such as T01/power")
  @Nullable String oneAsset;

  @QueryParam("header")
  @Parameter(description = "How many lines name the columns, 1 to 4, or none")
  @Nullable String header;

  @QueryParam("names")
  @Parameter(description = "The columns' names, for a table with no header; separated by commas")
  List<String> names = List.of();

  @QueryParam("epoch")
  @Parameter(
      description =
          "For times that are numbers: the year or date from which they count, such as 1904 or"
              + " 2000-01-01")
  @Nullable String epoch;

  @QueryParam("clock")
  @Parameter(description = "12h or 24h, for hours with no AM or PM")
  @Nullable String clock;

  @Context @Nullable UriInfo address;

  @Override
  public ObjectNode settings() {
    ObjectNode json = super.settings();
    putList(json, "hold", hold, ",");
    putList(json, "angle", angle, ",");
    putList(json, "counter", counter, ",");
    // A comma before the equals sign is part of a signal's name.
    putList(json, "unit", unit, "(?<==[^,=]{1,30}),");
    putList(json, "names", names, ",");
    putFlag(json, "localDay", localDay);
    putFlag(json, FileReading.ONE_ASSET, oneAsset);
    putText(json, "machineColumn", machineColumn);
    putText(json, "machine", machine);
    putText(json, "header", header);
    putText(json, "epoch", epoch);
    putText(json, "clock", clock);
    // Quarkus gives an empty parameter as an absent one.
    requireNonNull(address)
        .getQueryParameters()
        .forEach(
            (name, values) -> {
              if (FileReading.FIELDS.contains(name) && values.stream().allMatch(String::isBlank)) {
                json.putNull(name);
              }
            });
    return json;
  }
}
