package io.m2ad.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Row;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.TableReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  private static final String NORMAL = "../examples/pump-normal.csv";
  private static final String LATER = "../examples/pump-later.csv";

  @TempDir static Path folder;
  private static Result training;

  private record Result(int code, String out, String err) {}

  /** Runs a command line, in which {@code @} stands for the test's folder. */
  private static Result run(String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Pattern.compile(" ")
            .splitAsStream(line)
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    return new Result(
        Main.run(args, new PrintWriter(out), new PrintWriter(err)), out.toString(), err.toString());
  }

  @BeforeAll
  static void train() throws IOException {
    training = run("train --data " + NORMAL + " --out @pump.m2ad");
    Files.copy(Path.of(NORMAL), folder.resolve("normal.csv"));
    Files.copy(Path.of(LATER), folder.resolve("later.csv"));
    byte[] model = Files.readAllBytes(folder.resolve("pump.m2ad"));
    Files.write(folder.resolve("cut.m2ad"), Arrays.copyOf(model, model.length / 2));
    model[11] = 42;
    Files.write(folder.resolve("newer.m2ad"), model);
    Files.write(folder.resolve("short.csv"), Files.readAllLines(Path.of(NORMAL)).subList(0, 41));
    Files.writeString(
        folder.resolve("bad.csv"), "time,current\n2026-03-01,1\n2026-03-02,\"12,4,1\"\n");
    Files.writeString(
        folder.resolve("ambiguous.csv"),
        "time,=cmd,x\n03/04/2026,@SUM(A1),-2\n03/04/2026 01:00,ok,Bad\n");
    Files.writeString(folder.resolve("other.csv"), "time,speed\n2026-03-01,1\n");
    Files.writeString(folder.resolve("asset.yaml"), "signals: {current: {tail: sideways}}");
  }

  @Test
  void oneMachinesSpanIsTrainedOnAndLaterFilesAreReadAsItWas() throws IOException {
    StringBuilder file = new StringBuilder("time,turbine,energy,power\n");
    Random random = new Random(1);
    long energy = 0;
    for (int hour = 0; hour < 400; hour++) {
      Instant time = Instant.parse("2026-03-01T00:00:00Z").plusSeconds(3600L * hour);
      energy += 95 + random.nextInt(10);
      int watts = 1950 + random.nextInt(100);
      file.append(
          "%s,T1,%d,%s\n%s,T2,0,5 W\n"
              .formatted(time, energy, hour < 336 ? watts + " W" : watts / 1000.0 + " kW", time));
    }
    Files.writeString(folder.resolve("park.csv"), file);
    assertThat(run("train --data @park.csv --out @t1.m2ad").err())
        .contains("names 2 machines", "--machine T1");

    assertThat(
            run("train --data @park.csv --out @t1.m2ad --machine T1 --to 2026-03-15 --counter"
                    + " energy")
                .out())
        .contains("to 2026-03-14T23:00:00Z", "sensors: energy, power");
    Result later = run("detect --model @t1.m2ad --data @park.csv --machine T1 --from 2026-03-15");
    assertThat(later.err()).contains("converted from kW to W", "of 64 rows: 0 flagged");
    assertThat(run("detect --model @t1.m2ad --data @park.csv --machine T1 --hold power").err())
        .contains("does not say that it was trained with --hold power");
  }

  @Test
  void detectSaysWhenAFeedWasFrozenAndRaisesNoAlert() throws IOException {
    StringBuilder file = new StringBuilder("time,current,temperature,vibration\n");
    List<String> normal = Files.readAllLines(Path.of(NORMAL));
    String held = normal.get(100).substring(normal.get(100).indexOf(','));
    List<String> times = normal.stream().map(line -> line.substring(0, line.indexOf(','))).toList();
    for (int line = 1; line < 200; line++) {
      file.append(line > 100 && line <= 160 ? times.get(line) + held : normal.get(line))
          .append('\n');
    }
    Files.writeString(folder.resolve("frozen.csv"), file);
    Result result = run("detect --model @pump.m2ad --data @frozen.csv");
    assertThat(result.err)
        .contains("are stuck", "from " + times.get(101) + " to " + times.get(160), "0 flagged");
  }

  @Test
  void trainingReportsOnStandardOutputAndShowsProgressOnStandardError() {
    assertThat(training.code).isZero();
    assertThat(training.out)
        .contains(
            "336 rows of PT1H",
            "sensors: current, temperature, vibration",
            "rows used: 336 of 336",
            "operating modes: ");
    assertThat(training.err).contains("training 100%", "warning: the model is provisional");
  }

  @Test
  void detectPrintsTheAlertAndWritesALinePerInterval() throws IOException {
    Result result = run("detect --model @pump.m2ad --data " + LATER + " --scores @scores.csv");
    assertThat(result.code).isZero();
    assertThat(result.out.lines().filter(line -> !line.startsWith("watch temperature")))
        .satisfiesExactly(
            fired -> assertThat(fired).matches("alert 2026-03-18T.* firing, .*: vibration .*"),
            worst -> assertThat(worst).matches("  worst row 2026-03-19T.*: vibration .*"),
            watch ->
                assertThat(watch)
                    .matches(
                        "watch vibration, \\w+ since 2026-03-18T.* above expected; not taken as"
                            + " normal"));
    assertThat(result.err).contains("operating modes: ").doesNotContain("would see more");
    List<String> lines = Files.readAllLines(folder.resolve("scores.csv"));
    assertThat(lines)
        .hasSize(97)
        .first()
        .isEqualTo("time,score,threshold,p_value,anomalous,top_sensors,mode,unseen");
    assertThat(lines.get(1))
        .matches("2026-03-16T00:00:00Z,[\\d.]+,[\\d.]+,[\\d.]+,false,\\w+\\|\\w+\\|\\w+,[a-z-]+,");
    assertThat(lines.get(96)).contains(",true,vibration|");
  }

  @Test
  void rowsInsideTheHistoryStartWithEmptyScores() throws IOException {
    assertThat(run("detect --model @pump.m2ad --data @short.csv --scores @early.csv").err)
        .contains("scored 28 of 40 rows");
    assertThat(Files.readAllLines(folder.resolve("early.csv")).get(1))
        .isEqualTo("2026-03-02T00:00:00Z,,,,false,,,");
  }

  @Test
  void aLastingStepEndsAsALevelChangeUnlessRebasingIsOff() throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,current,temperature,vibration"));
    for (Row row :
        new TableReader(ReadOptions.DEFAULT, Limits.OF_A_FILE)
            .read(Path.of(NORMAL))
            .series(Interval.HOUR)
            .rows()) {
      lines.add(
          "%s,%s,%s,%s"
              .formatted(
                  row.time().plus(Duration.ofDays(14)),
                  row.number("current"),
                  row.number("temperature") + 100,
                  row.number("vibration")));
    }
    Files.write(folder.resolve("step.csv"), lines);
    assertThat(
            run("detect --model @pump.m2ad --data @step.csv")
                .out
                .lines()
                .filter(line -> !line.startsWith("  worst row")))
        .satisfiesExactly(
            alert ->
                assertThat(alert).matches("alert .*, resolved by level-change, .*: temperature .*"),
            change ->
                assertThat(change)
                    .matches(
                        "shifted temperature, taken as normal at .*: offset (99|100).*as a step"
                            + " since 2026-03-16T.*"));
    assertThat(
            run("detect --model @pump.m2ad --data @step.csv --no-rebase")
                .out
                .lines()
                .filter(line -> line.startsWith("alert ")))
        .singleElement()
        .asString()
        .contains(" firing, ");
  }

  @Test
  void aSensorThatMovesTheHarmlessWayIsWatchedAndNotBlamed() {
    String detect = "detect --model @pump.m2ad --data " + LATER + " --direction ";
    assertThat(run(detect + "Vibration=rise").out).startsWith("alert ");
    assertThat(run(detect + "vibration=fall").out)
        .doesNotContain(": vibration ")
        .containsPattern("watch vibration, .* above expected; raises no alert at this level");
  }

  @Test
  void aLoadOutsideTheHistoryIsNamedAndTrainingKeepsADirection() throws IOException {
    run(
        "train --data "
            + NORMAL
            + " --out @load.m2ad --covariates current --direction vibration=fall,temperature=fall");
    assertThat(run("detect --model @load.m2ad --data " + LATER).err).contains("0 flagged");
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of(LATER)).subList(0, 21));
    for (int line = 11; line <= 15; line++) {
      lines.set(line, lines.get(line).replaceFirst(",[^,]*", "," + (40 + line)));
    }
    Files.write(folder.resolve("heavy.csv"), lines);
    assertThat(run("detect --model @load.m2ad --data @heavy.csv --scores @unseen.csv").out)
        .contains(
            "conditions not seen before, 2026-03-16T10:00:00Z to 2026-03-16T14:00:00Z: current",
            "in 5 rows");
    assertThat(Files.readAllLines(folder.resolve("unseen.csv")).get(11)).contains(",current");
  }

  @Test
  void aReleasedModelSaysThatANewTrainingWouldSeeMore() {
    String fixtures = "../fixtures/0.1.0-final/";
    assertThat(
            run("detect --model %smodel.m2ad --data %srows.csv".formatted(fixtures, fixtures)).err)
        .contains("a new training would see more")
        .doesNotContain("operating modes");
  }

  @Test
  void aHeadersLetterCaseDoesNotMatter() throws IOException {
    Files.writeString(
        folder.resolve("upper.csv"), Files.readString(Path.of(LATER)).toUpperCase(Locale.ROOT));
    assertThat(run("detect --model @pump.m2ad --data @upper.csv"))
        .isEqualTo(run("detect --model @pump.m2ad --data " + LATER));
  }

  @Test
  void inspectReportsEachSignalAndWhetherToTrain() {
    assertThat(run("inspect " + NORMAL).out)
        .contains("336 rows of PT1H", "336 rows are enough to train")
        .containsPattern("vibration +sensor +336 +100.0%");
    assertThat(run("inspect @short.csv --covariates CURRENT").out)
        .contains("add 110 more rows")
        .containsPattern("CURRENT +covariate");
    assertThat(run("inspect @short.csv --json").out).contains("\"verdict\":\"too-few\"");
  }

  @Test
  void rowsArePrintedAsReadAndTextStaysTextInASpreadsheet() {
    Result result = run("inspect @ambiguous.csv --rows --date-order day-first --zone +01:00");
    assertThat(result.out)
        .isEqualTo("time,'=cmd,x\n2026-04-02T23:00:00Z,'@SUM(A1),-2.0\n2026-04-03T00:00:00Z,ok,\n");
    assertThat(result.err).contains("note: cells that say that there is no reading: 1", "line 3");
  }

  @Test
  void aMissingAndAnUnknownColumnAreNamed() throws IOException {
    Files.writeString(
        folder.resolve("renamed.csv"), Files.readString(Path.of(LATER)).replace("current", "amps"));
    assertThat(run("detect --model @pump.m2ad --data @renamed.csv").err)
        .contains("left out of the score: current", "does not use these columns: amps");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          fly                                                        | 'fly'
          train --data @short.csv                                    | --out
          train --data @short.csv --output @m                        | --output
          train --data @none.csv --out @m                            | none.csv: no such file
          inspect @short.csv --date-order sideways                   | --date-order: "sideways" is not one of
          inspect @ambiguous.csv                                     | give --date-order day-first or --date-order month-first
          train --data @bad.csv --out @m                             | bad.csv, line 3, column "current": "12,4,1" is not a number
          train --data @short.csv --out @m                           | short.csv: too few rows to train: 40
          train --data @short.csv --out @no/m                        | does not exist
          train --data @short.csv --out @short.csv                   | would be overwritten
          train --data @short.csv --out @m --interval often          | --interval
          train --data @short.csv --out @m --zone Mars               | "Mars" is not a time zone
          train --data @short.csv --out @m --covariates load         | has no column "load"
          train --data @short.csv --out @m --detector x              | --detector: "x" is not a detector
          train --data @short.csv --out @m --preset x                | --preset: "x" is not a preset
          train --data @short.csv --out @m --false-alert-every soon  | --false-alert-every: "soon" is not a length
          train --data @short.csv --out @m --asset @asset.yaml       | asset.yaml: signals.current.tail
          detect --model @cut.m2ad --data @short.csv                 | cut.m2ad: the model file is damaged
          detect --model @newer.m2ad --data @short.csv               | newer m2ad: its format version is 42
          detect --model @short.csv --data @short.csv                | short.csv: not a model file
          detect --model @pump.m2ad --data @other.csv                | other.csv has no numbers for any
          detect --model @pump.m2ad --data @short.csv --interval 5m  | was trained at PT1H
          detect --model @pump.m2ad --data @short.csv --direction x=rise | --direction: "x" is not one of the sensors
          train --data @short.csv --out @m --direction current=up    | --direction: "current=up" is not a sensor with rise
          play --history @short.csv --live @short.csv                | all after the history
          play --history @short.csv --live @short.csv --count-from x | --count-from: "x" is not a time
          play --history @normal.csv --live @later.csv --ramp x=1    | --ramp: "x" is not one of the sensors
          play --history @normal.csv --live @later.csv --ramp current=1 | 336 rows from row 0 do not fit
          edge --config @asset.yaml                                  | asset.yaml: signals: no such field
          up --http-port 70000                                       | --http-port: 70000 is not a port
          up --http-port 0 --mqtt-port 0 --data-dir @bad.csv         | bad.csv: is a file
          """)
  void badInputIsExitTwoAndOneLine(String line, String cause) {
    Result result = run(line);
    assertThat(result.code).isEqualTo(2);
    assertThat(result.out).isEmpty();
    assertThat(result.err.lines())
        .singleElement()
        .asString()
        .startsWith("m2ad: ")
        .contains(cause)
        .doesNotContain("Exception");
  }

  /** The address is malformed, so that no name server is asked. */
  @Test
  void anAddressThatIsNotFoundIsAFailureAfterWhichTheUnitsRestart(@TempDir Path place)
      throws IOException {
    Path agent =
        Files.writeString(
            place.resolve("agent.yaml"),
            """
            site: plant
            source: gateway
            metrics: {bind: "[x]", port: 9250}
            broker: {url: "tcp://127.0.0.1:1"}
            inputs: [{type: csv, path: pump.csv, asset: pump}]
            """);
    for (Result result : List.of(run("up --bind [x]"), run("edge --config " + agent))) {
      assertThat(result.err).contains("\"[x]\" is not an address of this machine");
      assertThat(result.code).isOne();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"up --http-port 0 --mqtt-port", "demo --mqtt-port 0 --http-port"})
  void aPortInUseIsNamed(String line) throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      Result result = run(line + " " + taken.getLocalPort());
      assertThat(result.code).isEqualTo(2);
      assertThat(result.err).contains("port " + taken.getLocalPort() + " on 127.0.0.1 is in use");
    }
  }
}
