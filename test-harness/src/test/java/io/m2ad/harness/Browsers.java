package io.m2ad.harness;

import io.m2ad.broker.Ports;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.firefox.FirefoxDriver;
import org.openqa.selenium.firefox.FirefoxOptions;
import org.openqa.selenium.firefox.GeckoDriverService;
import org.openqa.selenium.logging.LogType;

/** Starts headless browsers from the path. They can reach nothing but loopback. */
final class Browsers {
  /** Half an hour off, so that a time in the wrong zone shows. */
  static final String ZONE = "Asia/Kolkata";

  private Browsers() {}

  static ChromeDriver chromium(Path folder, String zone) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(program("chromium"))
            .addArguments(
                "--headless=new",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("chromium"))
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", folder.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    return new ChromeDriver(
        new ChromeDriverService.Builder()
            .usingDriverExecutable(program("chromedriver"))
            .withEnvironment(Map.of("TZ", zone))
            .build(),
        options);
  }

  static FirefoxDriver firefox() {
    // Firefox asks no proxy for loopback, and nothing listens at this one.
    int closed = Ports.freeOnLoopback();
    FirefoxOptions options =
        new FirefoxOptions().setBinary(program("firefox-esr").toPath()).addArguments("-headless");
    Map.<String, Object>of(
            "network.proxy.type",
            1,
            "network.proxy.http",
            "127.0.0.1",
            "network.proxy.http_port",
            closed,
            "network.proxy.ssl",
            "127.0.0.1",
            "network.proxy.ssl_port",
            closed,
            "network.proxy.failover_direct",
            false,
            "network.dns.disablePrefetch",
            true)
        .forEach(options::addPreference);
    return new FirefoxDriver(
        new GeckoDriverService.Builder()
            .usingDriverExecutable(program("geckodriver"))
            .withEnvironment(Map.of("TZ", ZONE))
            .build(),
        options);
  }

  private static File program(String name) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException(name + " is not on the path; .ci/run installs it"));
  }
}
