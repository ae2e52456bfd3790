package io.m2ad.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A person's hands and eyes on the console. Elements are named by CSS selectors. */
final class Browser implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 120));
  private static final int MOST_TABS = 150;
  private static final int MARGIN = 10;

  private final RemoteWebDriver driver;
  private final String console;

  Browser(RemoteWebDriver driver, String console) {
    this.driver = driver;
    this.console = console;
    resize(1280, 900);
  }

  /** A page of the console, or a whole address. */
  void open(String page) {
    driver.get(page.startsWith("/") ? console + page : page);
  }

  void logIn(String token) {
    open("/login#" + token);
    awaitCount("#log-out", 1);
  }

  String url() {
    return requireNonNull(driver.getCurrentUrl());
  }

  /** The page changes under a test, so what fails is tried again. */
  void eventually(Runnable step) {
    await()
        .atMost(PATIENCE)
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(150))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(step::run);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** What each of these shows. */
  List<String> texts(String selector) {
    return driver.findElements(By.cssSelector(selector)).stream().map(WebElement::getText).toList();
  }

  void click(String selector) {
    eventually(() -> inView(selector).click());
  }

  /** As a slow double click goes: the page may change between the two. */
  void clickTwice(String selector, Runnable between) {
    click(selector);
    between.run();
    script(
        "document.querySelector(arguments[0]).dispatchEvent(new MouseEvent('click', {bubbles: true,"
            + " cancelable: true, detail: 2}))",
        selector);
  }

  /** Follows the link with this text. */
  void follow(String text) {
    eventually(() -> driver.findElement(By.linkText(text)).click());
  }

  void type(String selector, CharSequence... keys) {
    eventually(() -> find(selector).sendKeys(keys));
  }

  void retype(String selector, CharSequence... keys) {
    eventually(() -> find(selector).clear());
    type(selector, keys);
  }

  /** For a list, and for a time, whose keys depend on the browser's language. */
  void choose(String selector, String value) {
    eventually(
        () ->
            script(
                "arguments[0].value = arguments[1]; for (const type of ['input', 'change'])"
                    + " arguments[0].dispatchEvent(new Event(type, {bubbles: true}))",
                find(selector),
                value));
    assertThat(value(selector)).isEqualTo(value);
  }

  String value(String selector) {
    return String.valueOf(find(selector).getDomProperty("value"));
  }

  /** Answers yes, and gives the question. */
  String confirm() {
    String question = driver.switchTo().alert().getText();
    driver.switchTo().alert().accept();
    return question;
  }

  void awaitText(String selector, String... words) {
    eventually(() -> assertThat(find(selector).getText()).contains(words));
  }

  void awaitCount(String selector, int count) {
    eventually(() -> assertThat(driver.findElements(By.cssSelector(selector))).hasSize(count));
  }

  /** The words beside a field that is marked as wrong, which must have the focus. */
  void awaitFieldError(String selector, String... words) {
    eventually(
        () -> {
          assertThat(driver.switchTo().activeElement())
              .isEqualTo(find(selector + "[aria-invalid=true]"));
          assertThat(find("#" + find(selector).getDomAttribute("aria-describedby")).getText())
              .contains(words);
        });
  }

  /** Reaches a control with the Tab key alone, and presses keys there. */
  void byKeyboard(String selector, CharSequence... keys) {
    eventually(() -> assertThat(find(selector).isDisplayed()).isTrue());
    for (int tabs = 0;
        !Boolean.TRUE.equals(
            script("return document.activeElement.matches(arguments[0])", selector));
        tabs++) {
      assertThat(tabs).as("tabs to reach " + selector).isLessThan(MOST_TABS);
      new Actions(driver).sendKeys(Keys.TAB).perform();
    }
    new Actions(driver).sendKeys(keys).perform();
  }

  /** From one share of an element's width to another. */
  void drag(String selector, double from, double to) {
    eventually(() -> inView(selector));
    int width = find(selector).getRect().getWidth();
    int half = (int) (width * (to - from) / 2);
    new Actions(driver)
        .moveToElement(find(selector), (int) (width * (from - 0.5)), 0)
        .clickAndHold()
        .moveByOffset(half, 0)
        .moveByOffset(half, 0)
        .release()
        .perform();
  }

  @Nullable Object script(String code, Object... arguments) {
    return driver.executeScript(code, arguments);
  }

  /** Returns when the page has fetched itself anew, and shows that. */
  void update() {
    driver.executeAsyncScript(
        "document.addEventListener('m2ad:refreshed', () => arguments[0](), {once: true});"
            + " document.dispatchEvent(new Event('visibilitychange'))");
  }

  /** Does something in a second tab, and comes back. */
  void inAnotherTab(Runnable work) {
    String first = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB);
    work.run();
    driver.close();
    driver.switchTo().window(first);
  }

  /** What axe-core finds wrong with the page, with all its folds open. */
  List<String> barriers() throws IOException {
    try (InputStream axe = requireNonNull(Browser.class.getResourceAsStream("/axe.min.js"))) {
      script(
          new String(axe.readAllBytes(), UTF_8)
              + "; document.querySelectorAll('details').forEach(fold => fold.open = true)");
    }
    return String.valueOf(
            driver.executeAsyncScript(
                "window.axe.run().then(found => arguments[0](found.violations.flatMap(rule =>"
                    + " rule.nodes.map(node => `${rule.help}: ${node.target}`)).join('\\n"
                    + "')))"))
        .lines()
        .toList();
  }

  void assertFits(int width) {
    resize(width, 900);
    eventually(
        () ->
            assertThat(
                    script(
                        "return document.documentElement.scrollWidth <="
                            + " document.documentElement.clientWidth"))
                .as("%s fits %d pixels", url(), width)
                .isEqualTo(true));
    resize(1280, 900);
  }

  /** In Chromium: the page from one element's upper edge to another's lower edge. */
  void photograph(Path file, String from, String to) throws IOException {
    eventually(() -> assertThat(find(to).isDisplayed()).isTrue());
    script("scrollTo(0, 0); document.activeElement.blur()");
    resize(1280, 2400);
    // The plots are drawn when they come into view.
    driver.executeAsyncScript("setTimeout(arguments[0], 1000)");
    int top = Math.max(0, find(from).getRect().getY() - MARGIN);
    int bottom = find(to).getRect().getY() + find(to).getRect().getHeight() + MARGIN;
    Map<String, Object> picture =
        ((ChromeDriver) driver)
            .executeCdpCommand(
                "Page.captureScreenshot",
                Map.of(
                    "clip",
                    Map.of("x", 0, "y", top, "width", 1280, "height", bottom - top, "scale", 1)));
    Files.write(file, Base64.getDecoder().decode(String.valueOf(picture.get("data"))));
    resize(1280, 900);
  }

  /**
   * Since it was last asked, in Chromium: a script's failure, a file that did not load, or anything
   * that the content security policy refused. A request that the API refuses is none.
   */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(error -> !error.matches(".*/api/v1/.* status of 4\\d\\d .*"))
        .toList();
  }

  private WebElement inView(String selector) {
    WebElement element = find(selector);
    script("arguments[0].scrollIntoView({block: 'center'})", element);
    return element;
  }

  private void resize(int width, int height) {
    if (driver instanceof ChromeDriver chromium) {
      chromium.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
      chromium.executeCdpCommand("Emulation.setScrollbarsHidden", Map.of("hidden", true));
    } else {
      driver.manage().window().setSize(new Dimension(width, height));
    }
  }

  @Override
  public void close() {
    driver.quit();
  }
}
