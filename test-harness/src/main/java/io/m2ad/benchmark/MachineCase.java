package io.m2ad.benchmark;

import com.fasterxml.jackson.databind.json.JsonMapper;
import io.m2ad.core.BadInputException;
import io.m2ad.core.io.BinaryWriter;
import io.m2ad.core.io.Sha256;
import io.m2ad.core.series.Interval;
import io.m2ad.core.series.Series;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Limits;
import io.m2ad.core.table.ReadOptions;
import io.m2ad.core.table.Table;
import io.m2ad.core.table.TableReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A folder with one machine's history, its live rows, and what is known of those. */
record MachineCase(
    Path folder, String family, Path history, List<String> covariates, MachineTruth truth) {
  /** Chosen before any setting was tuned on the cases. No setting may be chosen by these. */
  private static final Set<String> SET_ASIDE =
      Set.of(
          "gas-spring-2012",
          "wind-T07",
          "turbine-T07",
          "van-39",
          "bearings-3",
          "plant-04",
          "plant-10",
          "plant-16",
          "plant-21",
          "flow-bypass-2",
          "flow-water-3",
          "well-loss-17-2014031904",
          "well-valve-11-2014082400",
          "well-valve-11-2014092922",
          "well-scale-01-2017022622");

  private static final String DESCRIPTION = "case.json";
  private static final String LIVE = "live.csv";
  private static final String EARLIER = "earlier.csv";
  private static final int DIGEST_LENGTH = 12;

  /** In name order. */
  static List<MachineCase> allIn(Path parent) throws IOException {
    try (Stream<Path> folders = Files.list(parent)) {
      List<MachineCase> cases =
          folders
              .filter(folder -> Files.exists(folder.resolve(DESCRIPTION)))
              .sorted()
              .map(MachineCase::read)
              .toList();
      if (cases.isEmpty()) {
        throw new BadInputException(parent + ": none of its folders has a " + DESCRIPTION);
      }
      return cases;
    }
  }

  private static MachineCase read(Path folder) {
    return Fields.read(
        new JsonMapper(),
        folder.resolve(DESCRIPTION),
        fields ->
            new MachineCase(
                folder,
                fields.required("family", name -> name),
                fields.required("history", folder::resolve),
                fields.list("covariates", name -> name),
                MachineTruth.from(fields)));
  }

  String name() {
    return String.valueOf(folder.getFileName());
  }

  boolean isSetAside() {
    return SET_ASIDE.contains(name());
  }

  /** As the tables name it. */
  String part() {
    return isSetAside() ? "set aside" : "tuning";
  }

  /** The same case, with its covariates taken for sensors. */
  MachineCase withNoCovariateNamed() {
    return new MachineCase(folder, family, history, List.of(), truth);
  }

  /** Reads the two files as {@code m2ad train} and {@code m2ad detect} do. */
  LabelledAsset.Rows rows() {
    TableReader reader = reader();
    Table past = reader.read(history);
    Series train = past.series(past.spacing().orElse(Interval.HOUR));
    Series live = reader.read(folder.resolve(LIVE)).series(train.interval());
    try {
      truth.checkAgainst(live);
      for (String covariate : covariates) {
        MachineTruth.requireColumn(past.columns(), covariate);
      }
    } catch (BadInputException e) {
      throw e.at(folder.resolve(DESCRIPTION).toString());
    }
    return new LabelledAsset.Rows(
        train,
        live,
        past.columns().stream().filter(column -> !covariates.contains(column)).toList(),
        covariates);
  }

  /** Whether it has another run, with the same fault from its first row. */
  boolean hasEarlierRun() {
    return Files.exists(folder.resolve(EARLIER));
  }

  Series earlierRun(Interval interval) {
    return reader().read(folder.resolve(EARLIER)).series(interval);
  }

  private TableReader reader() {
    return new TableReader(
        ReadOptions.DEFAULT.withSignals(List.of(), covariates), Limits.OF_A_FILE);
  }

  /** The same for all cases that train alike. */
  String historyKey() throws IOException {
    return digest(history);
  }

  /** Its name, and a digest of all that its figures depend on. */
  String key() throws IOException {
    return name() + "." + digest(history, folder.resolve(LIVE), folder.resolve(DESCRIPTION));
  }

  private String digest(Path... files) throws IOException {
    BinaryWriter all = new BinaryWriter().putString(covariates.toString());
    for (Path file : files) {
      all.putBytes(Files.readAllBytes(file));
    }
    return Sha256.hex(all.toBytes()).substring(0, DIGEST_LENGTH);
  }
}
