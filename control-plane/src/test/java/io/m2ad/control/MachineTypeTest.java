package io.m2ad.control;

import static io.m2ad.control.Calls.assertProblem;
import static io.m2ad.control.Calls.hour;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.nullValue;

import io.m2ad.control.asset.Assets;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.protocol.AssetId;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.ValidatableResponse;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(Surroundings.class)
class MachineTypeTest {
  private static final String PUMP =
      "{'interval': '10m', 'covariates': ['load'], 'off': 'load < 1', 'signals': {'flow': {},"
          + " 'bearing': {'displayName': 'Bearing', 'limits': {'warningAbove': 80, 'tripAbove':"
          + " 95}}}}";

  @Inject Assets assets;

  private final String name = "pump-" + UUID.randomUUID();
  private final Calls type = Calls.API.below("/machine-types/" + name);
  private final Calls pump = Calls.atNewSite();
  private final Calls other = new Calls(new AssetId(pump.asset().site(), "pump-2"));

  @BeforeEach
  void define() {
    type.define(PUMP).statusCode(201);
  }

  @AfterEach
  void removeAll() {
    List.of(pump, other, type).forEach(made -> made.send("DELETE", "", ""));
  }

  private ValidatableResponse typed(Calls asset, String method, String more) {
    return asset.send(method, "", "{'machineType': '%s'%s}".formatted(name, more));
  }

  private String page(String path) {
    return new Calls(pump.asset(), "", Surroundings.TOKEN)
        .get(path)
        .statusCode(200)
        .extract()
        .asString();
  }

  @Test
  void anAssetHasItsTypesSettingsUnderItsOwnTags() {
    String read =
        typed(pump, "PUT", ", 'tags': {'bearing': 'TT_104', 'load': 'KW'}")
            .statusCode(201)
            .body(
                "interval",
                equalTo("PT10M"),
                "covariates",
                equalTo(List.of("KW")),
                "off",
                equalTo("KW < 1"))
            .body(
                "signals.keySet()",
                equalTo(Set.of("TT_104")),
                "signals.TT_104.limits.tripAbove",
                equalTo(95f))
            .body("overrides", equalTo(Map.of()))
            .extract()
            .asString();
    pump.define(read)
        .statusCode(200)
        .body("overrides", equalTo(Map.of()), "tags.load", equalTo("KW"));
    type.get("").body("assets", equalTo(List.of(pump.asset().toString())));
    assertThat(page("/machine-types")).contains(pump.asset().toString(), "bearing, flow");
  }

  @Test
  void aChangeOfTheTypeReachesAllThatIsNotOverridden() {
    typed(
        pump,
        "PUT",
        ", 'tags': {'bearing': 'TT_104'}, 'signals': {'TT_104': {'limits': {'warningAbove': 70}}},"
            + " 'falseAlertEvery': '60d'");
    typed(other, "PUT", "");

    type.send(
            "PATCH",
            "",
            "{'significance': 0.01, 'off': null, 'signals': {'bearing': {'unit': 'K', 'limits':"
                + " {'warningAbove': 85, 'tripAbove': 99}}}}")
        .statusCode(200);

    other
        .get("")
        .body(
            "signals.bearing.limits.warningAbove",
            equalTo(85f),
            "significance",
            equalTo(0.01f),
            "off",
            nullValue());
    pump.get("")
        .body(
            "signals.TT_104.limits.warningAbove",
            equalTo(70f),
            "signals.TT_104.limits.tripAbove",
            equalTo(99f),
            "signals.TT_104.unit",
            equalTo("K"),
            "falseAlertEvery",
            equalTo("PT1440H"));
    assertThat(page(Addresses.pathOf(pump.asset()) + "/siblings"))
        .contains("signals, TT_104, limits, warningAbove");
    pump.send("PATCH", "/signals", "{'signals': {'TT_104': {'limits': {'warningAbove': null}}}}")
        .statusCode(200);
    pump.send("PATCH", "", "{'falseAlertEvery': null, 'significance': null}")
        .body("signals.TT_104.limits.warningAbove", equalTo(85f), "overrides", equalTo(Map.of()));
  }

  @Test
  void aChangeThatOneAssetCannotTakeChangesNone() {
    typed(pump, "PUT", "");
    typed(other, "PUT", ", 'signals': {'bearing': {'limits': {'warningAbove': 90}}}");

    assertProblem(
        type.send("PATCH", "", "{'signals': {'bearing': {'limits': {'tripAbove': 85}}}}"),
        400,
        "pump-2 cannot take this change");

    type.get("").body("signals.bearing.limits.tripAbove", equalTo(95f));
    pump.get("").body("signals.bearing.limits.tripAbove", equalTo(95f));
  }

  @Test
  void anAssetThatJoinsOrLeavesLosesNothing() {
    pump.define("{'resolveAfter': 5}");
    pump.upload("time,bearing,load\n%s,1,2\n".formatted(hour(0))).statusCode(200);

    typed(pump, "PATCH", "")
        .body(
            "resolveAfter",
            equalTo(5),
            "interval",
            equalTo("PT1H"),
            "covariates",
            equalTo(List.of("load")));
    pump.send("POST", "/signals/rename?apply=true", "{'signal': 'bearing', 'to': 'DE'}")
        .statusCode(200);
    type.send("PATCH", "", "{'signals': {'bearing': {'unit': 'K'}}}");
    pump.get("").body("signals.keySet()", equalTo(Set.of("DE")), "signals.DE.unit", equalTo("K"));
    assertProblem(type.send("DELETE", "", ""), 409, "the type has 1 asset");

    pump.send("PATCH", "", "{'machineType': null}")
        .body("machineType", nullValue(), "signals.DE.displayName", equalTo("Bearing"));
    type.send("DELETE", "", "").statusCode(204);
  }

  @Test
  void aTypeIsMadeOfAnAssetAndTakesItsLaterSettings() {
    type.send("DELETE", "", "");
    pump.define("{'covariates': ['load'], 'criticality': 'high'}");
    pump.upload("time,bearing,load\n%s,1,2\n".formatted(hour(0)));
    String body = "{'machineType': '%s'}".formatted(name);

    pump.send("POST", "/save-as-type", body)
        .statusCode(200)
        .body("overrides", equalTo(Map.of("criticality", "high")));
    other.define("{}");
    assertProblem(other.send("POST", "/save-as-type", body), 409, "choose another name");
    typed(other, "PATCH", ", 'tags': {'bearing': 'TT_7'}");
    other.send("PATCH", "", "{'signals': {'TT_7': {'unit': 'K'}}}");
    other.send("POST", "/save-as-type", body).body("overrides", equalTo(Map.of()));

    pump.get("").body("signals.bearing.unit", equalTo("K"), "criticality", equalTo("high"));
  }

  @Test
  void aListOfAssetsGivesTypesAndTags() {
    pump.site()
        .postFile(
            "/assets",
            "Asset;Machine type;Tag: bearing\npump;%1$s;TT_104\npump-2;%1$s;\n".formatted(name))
        .statusCode(200);
    pump.get("").body("signals.TT_104.displayName", equalTo("Bearing"));
    other.get("").body("signals.bearing.displayName", equalTo("Bearing"));
  }

  @Test
  void slipsAreRefusedWithTheirCause() {
    assertProblem(pump.define("{'machineType': 'pmup'}"), 400, "there is no machine type \"pmup\"");
    assertProblem(pump.define("{'tags': {'bearing': 'x'}}"), 400, "give a machineType too");
    assertProblem(
        typed(pump, "PUT", ", 'tags': {'baering': 'x'}"),
        400,
        "tags.baering: the type " + name + " has no such signal");
    assertProblem(typed(pump, "PUT", ", 'tags': {'bearing': 'flow'}"), 400, "would stand for both");
    assertThat(assets.find(pump.asset())).isEmpty();
  }

  @Test
  void aLoginForOneSiteChangesAndSeesNoOthersAssets() {
    typed(pump, "PUT", "");
    Calls elsewhere = type.with(Calls.token("admin", "'elsewhere'"));
    elsewhere.get("").body("assets", equalTo(List.of()));
    assertProblem(elsewhere.send("PATCH", "", "{'resolveAfter': 3}"), 403, "other sites");
    Calls here = type.with(Calls.token("operator", "'%s'".formatted(pump.asset().site())));
    here.send("PATCH", "", "{'resolveAfter': 3}").statusCode(200);
    assertProblem(here.send("PATCH", "", "{'acrossSites': true}"), 403, "other sites");
  }
}
