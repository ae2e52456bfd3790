package io.m2ad.harness;

import io.m2ad.protocol.AssetId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** One person at the console of a running system, with a folder for files. */
record Desk(RunningSystem system, Browser browser, Path folder) {
  static final AssetId PUMP = new AssetId("plant-a", "pump-7");
  static final String PUMP_PAGE = "/sites/plant-a/assets/pump-7";

  /** The sensor that goes wrong, under a name that would run if it were ever taken for markup. */
  static final String SENSOR = "<img src=x onerror=alert(1)>";

  /** The vibration is named as above, and reads a million more, so that its change needs digits. */
  Path example(String name) throws IOException {
    return file(
        name,
        Files.readString(Launched.ROOT.resolve("examples").resolve(name))
            .replace("vibration", SENSOR)
            .replaceAll("(?m),(\\d\\.?\\d*)$", ",100000$1"));
  }

  Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  List<String> assetsOf(String site) throws IOException, InterruptedException {
    return system.api("GET", "/assets?site=" + site, "").get("items").findValuesAsText("asset");
  }
}
