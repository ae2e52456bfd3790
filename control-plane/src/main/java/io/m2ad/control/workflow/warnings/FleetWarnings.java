package io.m2ad.control.workflow.warnings;

import io.m2ad.control.agent.AgentLogin;
import io.m2ad.control.agent.Agents;
import io.m2ad.control.platform.access.Caller;
import io.m2ad.control.platform.access.Tokens;
import io.m2ad.protocol.Expiry;
import io.m2ad.protocol.GatewayState;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds what will soon expire, and the troubles of agents that no asset's alert would show. */
@Singleton
public final class FleetWarnings {
  /** A shorter life is meant to end. */
  private static final Duration LEAST_TOKEN_LIFE = Duration.ofDays(1);

  private static final Duration EXPIRED_TOKEN_SHOWN = Duration.ofDays(7);

  /** An agent that has opted in takes a login in seconds. */
  private static final Duration LOGIN_NOTICE = Duration.ofDays(1);

  private static final String RENEW = "; renew it, and restart what uses it";

  private final Agents agents;
  private final Tokens tokens;
  private final ServerCertificates certificates;

  FleetWarnings(Agents agents, Tokens tokens, ServerCertificates certificates) {
    this.agents = agents;
    this.tokens = tokens;
    this.certificates = certificates;
  }

  public List<Warning> seenBy(Caller caller, Instant now) {
    return all(now).stream()
        .filter(each -> each.site() == null ? caller.runsTheServer() : caller.sees(each.site()))
        .toList();
  }

  List<Warning> all(Instant now) {
    List<Warning> warnings = new ArrayList<>();

    Set<List<Instant>> named = new HashSet<>();
    certificates
        .all()
        .filter(each -> each.isDue(now) && named.add(List.of(each.from(), each.until())))
        .forEach(
            each ->
                warnings.add(
                    new Warning(
                        "certificate",
                        null,
                        each.what(),
                        each.inWords(now) + RENEW,
                        each.until(),
                        "/agents")));
    tokens
        .after(Long.MIN_VALUE, Integer.MAX_VALUE)
        .forEach(token -> ofToken(token, now).ifPresent(warnings::add));
    // A site's agents all see the broker's certificate, and one warning does for it.
    Map<String, Set<List<Instant>>> namedBySite = new HashMap<>();
    for (Agents.Agent agent : agents.after(List.of(), Long.MIN_VALUE, Integer.MAX_VALUE)) {
      addOf(
          agent,
          namedBySite.computeIfAbsent(agent.site(), any -> new HashSet<>(named)),
          now,
          warnings);
    }
    return warnings;
  }

  private static Optional<Warning> ofToken(Tokens.Token token, Instant now) {
    String subject = "token %d of %s".formatted(token.id(), token.name());
    return Optional.ofNullable(token.expiresAt())
        .map(until -> new Expiry(subject, token.createdAt(), until))
        .filter(
            life ->
                token.replacedBy() == null
                    && life.isDue(now)
                    && !life.from().plus(LEAST_TOKEN_LIFE).isAfter(life.until())
                    && life.until().plus(EXPIRED_TOKEN_SHOWN).isAfter(now))
        .map(
            life ->
                new Warning(
                    "token",
                    null,
                    subject,
                    life.inWords(now) + "; rotate it, or revoke it",
                    life.until(),
                    "/tokens"));
  }

  private static void addOf(
      Agents.Agent agent, Set<List<Instant>> named, Instant now, List<Warning> warnings) {
    String source = agent.report().source();
    interface Adder {
      void add(String kind, String text, @Nullable Instant expiresAt);
    }
    Adder own =
        (kind, text, expiresAt) ->
            warnings.add(
                new Warning(
                    kind,
                    agent.site(),
                    source,
                    text,
                    expiresAt,
                    "/sites/%s/agents/%s".formatted(agent.site(), source)));
    if (agent.clash() != null && !agent.silent()) {
      own.add("duplicate", agent.clash(), null);
    }
    AgentLogin login = agent.login();
    Instant end = login == null ? null : login.previousEndsAt();
    if (agent.lagsItsLogin() && end != null && end.minus(LOGIN_NOTICE).isBefore(now)) {
      own.add(
          "login",
          end.isAfter(now)
              ? "it has not taken its new login yet, and the old one ends at " + end
              : "its old login ended at %s before it took the new one; replace its login"
                  .formatted(end),
          end);
    }
    GatewayState gateway = agent.report().gateway();
    if (gateway == null) {
      return;
    }
    if (gateway.resend() != null) {
      gateway.resend().gapAt(now).ifPresent(gap -> own.add("gap", gap, null));
    }
    for (Expiry each : gateway.certificates()) {
      List<Instant> life = List.of(each.from(), each.until());
      if (each.isDue(now) && !named.contains(life)) {
        own.add("certificate", each.inWords(now) + RENEW, each.until());
        if (each.what().equals(Expiry.OF_THE_BROKER)) {
          named.add(life);
        }
      }
    }
  }
}
