package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Visits one page of each kind that the console's links lead to. */
final class EveryPage {
  private static final List<Integer> PHONE_AND_TABLETS = List.of(375, 768, 1024);

  private EveryPage() {}

  /** Each must pass axe-core's rules, fit small screens, and have none of the API's spellings. */
  static Set<String> check(Browser browser, String first) throws IOException {
    Set<String> kinds = new TreeSet<>();
    for (Deque<String> pages = new ArrayDeque<>(List.of(first)); !pages.isEmpty(); ) {
      String page = pages.remove();
      if (kinds.add(kindOf(page))) {
        browser.open(page);
        assertThat(browser.barriers()).as(page).isEmpty();
        assertThat(
                browser.script(
                    "document.querySelectorAll('pre, code, textarea').forEach(code => code.hidden ="
                        + " true); const text = document.body.innerText;"
                        + " document.querySelectorAll('pre, code, textarea').forEach(code =>"
                        + " code.hidden = false); return text"))
            .asString()
            .as(page)
            .doesNotContainPattern(
                "\\bPT\\d+[HMS]|\\d\\dT\\d\\d:|\\b(POST|PUT) /|\\bnull\\b|\\bundefined\\b");
        PHONE_AND_TABLETS.forEach(browser::assertFits);
        String.valueOf(
                browser.script(
                    "return [...document.querySelectorAll('a[href^=\"/\"]')].map(link =>"
                        + " link.pathname).join('\\n"
                        + "')"))
            .lines()
            .filter(link -> !link.startsWith("/api/"))
            .forEach(pages::add);
      }
    }
    return kinds;
  }

  private static String kindOf(String page) {
    return page.replaceAll("/(sites|assets|alerts|agents|notifications)/[^/]+", "/$1/*");
  }
}
