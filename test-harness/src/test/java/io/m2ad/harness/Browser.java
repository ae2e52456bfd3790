package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Debian's Chromium, headless, which can reach nothing but loopback. Its screenshots go to {@code
 * target/screenshots}.
 */
final class Browser implements AutoCloseable {
  static final String ZONE = "Asia/Kolkata";

  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));

  private final ChromeDriver driver;

  Browser(Path folder) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary("/usr/bin/chromium")
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1",
                "--user-data-dir=" + folder.resolve("chromium"));
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(new File("/usr/bin/chromedriver"))
                .withEnvironment(Map.of("TZ", ZONE))
                .build(),
            options);
    resize(1280, 800);
  }

  void open(String url) {
    driver.get(url);
  }

  String url() {
    return driver.getCurrentUrl();
  }

  /** The page changes under a test, so what fails is tried again. */
  void eventually(Runnable step) {
    await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(200))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(step::run);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  void click(String selector) {
    eventually(() -> find(selector).click());
  }

  void type(String selector, CharSequence... keys) {
    eventually(() -> find(selector).sendKeys(keys));
  }

  void confirm() {
    driver.switchTo().alert().accept();
  }

  void awaitText(String selector, String... words) {
    eventually(() -> assertThat(find(selector).getText()).contains(words));
  }

  void awaitCount(String selector, int count) {
    eventually(() -> assertThat(driver.findElements(By.cssSelector(selector))).hasSize(count));
  }

  /** Reaches a control with the Tab key alone, and presses Enter. */
  void pressByKeyboard(String id) {
    for (int tabs = 0; !id.equals(script("return document.activeElement.id")); tabs++) {
      assertThat(tabs).as("tabs to reach " + id).isLessThan(60);
      new Actions(driver).sendKeys(Keys.TAB).perform();
    }
    new Actions(driver).sendKeys(Keys.ENTER).perform();
  }

  void drag(String selector, int pixels) {
    new Actions(driver)
        .moveToElement(find(selector))
        .clickAndHold()
        .moveByOffset(pixels / 2, 0)
        .moveByOffset(pixels / 2, 0)
        .release()
        .perform();
  }

  Object script(String code) {
    return driver.executeScript(code);
  }

  /** On a phone and on a desk; on neither may the page be wider than the screen. */
  void photograph(String name) throws IOException {
    Path folder = Files.createDirectories(Path.of("target/screenshots"));
    for (int width : List.of(375, 1280)) {
      resize(width, 800);
      eventually(
          () ->
              assertThat(script("return document.documentElement.scrollWidth"))
                  .as("the width of " + name)
                  .isEqualTo((long) width));
      resize(
          width,
          Math.min(
              2400, ((Number) script("return document.documentElement.scrollHeight")).intValue()));
      driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
      Files.write(
          folder.resolve(name + "-" + width + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }
    resize(1280, 800);
  }

  /**
   * A script's failure, a file that did not load, or anything that the content security policy
   * refused.
   */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  private void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand("Emulation.setScrollbarsHidden", Map.of("hidden", true));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
