package io.m2ad.control.agent;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.m2ad.control.platform.config.Addresses;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.BadInputException;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import io.m2ad.protocol.FileSecrets;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Gives an agent a login, together with the file that a person takes to the gateway. */
@Singleton
public final class Enrolments {
  private final Database db;
  private final Agents agents;
  private final AgentLogins logins;
  private final AgentConfigurations configurations;
  private final Instructor instructor;
  private final Addresses addresses;

  /**
   * A new login. {@code password} and {@code configuration} are null if the agent makes its own.
   */
  @Schema(name = "AgentRotation", description = "Shown only now")
  public record Issued(
      String username,
      @Schema(description = "Null if the agent takes the login by itself")
          @Nullable String password,
      @Schema(description = "The agent's YAML file with that password")
          @Nullable String configuration,
      @Nullable Instant previousEndsAt) {}

  Enrolments(
      Database db,
      Agents agents,
      AgentLogins logins,
      AgentConfigurations configurations,
      Instructor instructor,
      Addresses addresses) {
    this.db = db;
    this.agents = agents;
    this.logins = logins;
    this.configurations = configurations;
    this.instructor = instructor;
    this.addresses = addresses;
  }

  /** Gives the agent's file. A refusal leaves neither a login nor a site behind. */
  public String enrol(
      String site, String source, String password, AgentFile.Wishes wishes, boolean replace) {
    return db.write(
        () -> {
          if (wishes.checked() && !replace && agents.find(site, source).isPresent()) {
            throw ApiException.conflict(
                "enrolled",
                "source",
                "the site has an agent named %s already; choose another name, or open that agent to get a new file for it"
                    .formatted(source));
          }
          Agents.Agent agent = logins.enrol(site, source, password, replace);
          ObjectNode settings = wishes.appliedTo(configurations.wholeOf(agent));
          if (wishes.checked()) {
            InputCheck.check(Fields.of(settings));
            ManagedSection.complete(settings);
            configurations.keepIntervals(site, settings);
          }
          if (!wishes.areEmpty() && agent.heardAt() == null) {
            configurations.keepFile(agent, AgentFile.text(FileSecrets.withheld(settings)));
          }
          return AgentFile.of(agent, password, settings, addresses);
        });
  }

  /**
   * An agent that has opted in takes the login by itself, unless that is to be done {@code byHand}.
   */
  public Issued rotate(String site, String source, Duration overlap, boolean byHand) {
    return db.write(
        () -> {
          Agents.Agent before = agents.lock(site, source);
          String password = before.isManaged() && !byHand ? null : Secrets.make();
          if (password == null && overlap.toSeconds() < 5) {
            throw BadInputException.ofField(
                "overlap",
                "the agent needs its old login to take the new one; give at least 5s, or replace"
                    + " the login");
          }
          Agents.Agent agent = logins.rotate(before, password, overlap);
          instructor.instruct(agent);
          AgentLogin login = requireNonNull(agent.login());
          return new Issued(
              login.username(),
              password,
              password == null
                  ? null
                  : AgentFile.of(agent, password, configurations.wholeOf(agent), addresses),
              login.previousEndsAt());
        });
  }
}
