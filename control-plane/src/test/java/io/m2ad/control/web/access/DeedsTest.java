package io.m2ad.control.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.m2ad.control.EveryRouteTest;
import org.junit.jupiter.api.Test;

class DeedsTest {
  @Test
  void eachRouteThatChangesSomethingHasItsWords() throws Exception {
    assertThat(EveryRouteTest.routes())
        .filteredOn(route -> !route.startsWith("GET"))
        .hasSizeGreaterThan(60)
        .allSatisfy(
            route ->
                assertThat(Deeds.of(route.split(" ", -1)[0], route.split(" ", -1)[1]))
                    .as(route)
                    .isPresent());
  }
}
