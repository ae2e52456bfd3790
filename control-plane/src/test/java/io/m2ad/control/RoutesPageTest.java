package io.m2ad.control;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class RoutesPageTest {
  @Test
  void theManualListsTheRoutesThatTheServerDescribes() throws IOException {
    GeneratedPage.check("routes.md", RoutesPage.of(OpenApi.served()));
  }
}
