package io.m2ad.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new user's way through the console, in Chromium, and a part of it in Firefox. Each test goes on
 * from where the one before it ended.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleBrowserIT {
  private Path folder;
  private RunningSystem system;
  private Browser browser;
  private AdministrationSteps administration;
  private CommissioningSteps commissioning;
  private AssetSteps assets;
  private AlertSteps alerts;

  @BeforeAll
  void start(@TempDir Path temporary) throws IOException {
    folder = temporary;
    system = new RunningSystem(folder);
    browser = new Browser(Browsers.chromium(folder, Browsers.ZONE), system.url());
    Desk desk = new Desk(system, browser, folder);
    administration = new AdministrationSteps(desk);
    commissioning = new CommissioningSteps(desk);
    assets = new AssetSteps(desk);
    alerts = new AlertSteps(desk);
  }

  @AfterEach
  void noScriptHasFailed() {
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  void stop() {
    try {
      browser.close();
    } finally {
      system.close();
    }
  }

  @Test
  @Order(10)
  void theFirstTokenLogsIn() throws Exception {
    administration.logIn();
  }

  @Test
  @Order(20)
  void aFileBecomesAWatchedMachineAndNothingIsStoredBeforeThePersonConfirms() throws Exception {
    commissioning.addTheFirstMachine();
  }

  @Test
  @Order(30)
  void aNameThatExistsIsAskedAbout() throws Exception {
    commissioning.askBeforeAddingToAnAssetThatExists();
  }

  @Test
  @Order(40)
  void aFileOfSeveralMachinesIsCorrectedAndSomeArePicked() throws Exception {
    commissioning.correctAFileOfSeveralMachines();
  }

  @Test
  @Order(50)
  void noTrainingStartsUntilItIsAskedFor() throws Exception {
    commissioning.uploadAndTickWithoutATraining();
  }

  @Test
  @Order(60)
  void aReceiverIsRoutedBySitesFromAList() throws Exception {
    administration.addAReceiverThatFails();
  }

  @Test
  @Order(70)
  void eachChoiceOfAModelSaysWhichWillBeInUse() throws Exception {
    assets.chooseAmongModels();
  }

  @Test
  @Order(80)
  void theFleetShowsAnAlertAsItArrivesAndSorts() throws Exception {
    alerts.seeTheAlertArrive();
  }

  @Test
  @Order(90)
  void theNewestSearchWins() throws Exception {
    alerts.searchWhileAnOlderAnswerIsLate();
    assertThat(browser.errors()).allMatch(error -> error.contains("status of 400"));
  }

  @Test
  @Order(100)
  void anAlertIsAnsweredByKeyboardAlone() throws Exception {
    alerts.answerByKeyboard();
  }

  @Test
  @Order(110)
  void whatIsTypedOutlastsAnUpdate() throws Exception {
    alerts.typeWhileThePageUpdates();
  }

  @Test
  @Order(120)
  void aDoubleClickActsOnce() throws Exception {
    alerts.clickTwice();
  }

  @Test
  @Order(130)
  void theSensorAtFaultComesFirstWithEnoughDigits() throws Exception {
    alerts.lookAtTheAsset();
  }

  @Test
  @Order(140)
  void everythingFollowsTheTimeZone() throws Exception {
    alerts.switchTheTimeZone();
  }

  @Test
  @Order(150)
  void aMistakeIsExplainedBesideItsField() throws Exception {
    assets.makeAndMendAMistake();
  }

  @Test
  @Order(160)
  void aSensitivityIsPreviewedBeforeItIsUsed() throws Exception {
    assets.previewASensitivity();
  }

  @Test
  @Order(170)
  void aSignalIsDescribedAndMaintenanceIsRecorded() throws Exception {
    assets.describeASignalAndRecordMaintenance();
  }

  @Test
  @Order(180)
  void aMachineIsCorrectedMovedAndDeleted() throws Exception {
    assets.correctAndMoveAMachine();
    assets.deleteAMachine();
  }

  @Test
  @Order(185)
  void anEnrolmentGivesAFileThatWorksAsItIs() throws Exception {
    AgentSteps.enrolStartEditAndRevoke(new Desk(system, browser, folder));
  }

  @Test
  @Order(190)
  void everyPageIsAccessibleAndFitsSmallScreens() throws Exception {
    assertThat(EveryPage.check(browser, "/"))
        .hasSizeGreaterThan(30)
        .contains(
            "/admin/backup", "/sites/*/agents/*", "/notifications/*", "/sites/*/assets/*/alerts/*");
  }

  @Test
  @Order(200)
  void aRetrySaysWhatHappened() throws Exception {
    administration.retryAndMendTheReceiver();
  }

  @Test
  @Order(210)
  void sitesRetentionAndTheAuditLogAreManaged() throws Exception {
    administration.addAndCopyASite();
    administration.setTheRetentionAndReadTheAuditLog();
  }

  @Test
  @Order(220)
  void aViewerOfOneSiteSeesNoButtonsAndIsToldWhyAPageIsClosed() throws Exception {
    administration.giveAndRevokeAccess();
  }

  @Test
  @Order(230)
  void aLogOutReachesOtherTabs() throws Exception {
    administration.logOutInAnotherTab();
  }

  @Test
  @Order(240)
  void theMainWaysWorkInFirefox() throws Exception {
    try (Browser firefox = new Browser(Browsers.firefox(), system.url())) {
      Desk desk = new Desk(system, firefox, folder);
      firefox.logIn(system.broker().password());
      new CommissioningSteps(desk).addAMachineByKeyboard();
      AlertSteps inFirefox = new AlertSteps(desk);
      inFirefox.lookAtTheAsset();
      assertThat(firefox.barriers()).isEmpty();
      firefox.assertFits(768);
      inFirefox.switchTheTimeZone();
      inFirefox.typeWhileThePageUpdates();
      new AdministrationSteps(desk).logOutInAnotherTab();
    }
  }

  @Test
  @Order(245)
  void theGuidesCommandsWork() throws Exception {
    assertThat(GuideCommands.guides())
        .containsExactlyInAnyOrder(
            "first-machine.md", "connecting-a-site.md", "looking-after-the-server.md");
    for (String command : GuideCommands.of("looking-after-the-server.md")) {
      GuideCommands.run(folder, command);
    }
    assertThat(folder.resolve("m2ad-restored/m2ad.db")).isNotEmptyFile();
    Path empty = Files.createDirectory(folder.resolve("first"));
    try (Launched up =
        GuideCommands.start(
            empty,
            String.join("\n", GuideCommands.of("first-machine.md"))
                + " --http-port 0 --mqtt-port 0")) {
      up.awaitOutput("ready");
      assertThat(up.err())
          .contains(
              "admin token: " + Files.readString(empty.resolve("m2ad-data/admin-token")).strip());
    }
  }

  @Test
  @Order(250)
  void aLostServerIsSaidAndThePageRecovers() throws Exception {
    administration.loseTheServer();
  }

  @Test
  @Order(260)
  void aReportNeedsNoServer() throws Exception {
    alerts.openAReport();
  }
}
