package io.m2ad.control.web.http;

import io.m2ad.control.platform.access.Caller;
import java.util.Optional;

/** A problem, as a page tells it to a person. */
public record ProblemWords(String title, String cause, String remedy) {
  static ProblemWords of(Problem problem, Optional<Caller> caller) {
    String cause = problem.detail();
    return switch (problem.status()) {
      case 403 ->
          new ProblemWords(
              "You have no access to this page",
              caller
                  .map(known -> "you are logged in as %s, and %s".formatted(known.name(), cause))
                  .orElse(cause),
              "If you need this page, ask an admin for access to it.");
      case 404, 405 ->
          new ProblemWords(
              "There is no such page",
              cause.equals(Problem.NO_ROUTE) ? "the console has nothing at this address" : cause,
              "Check the address. An asset may have been renamed, moved or deleted, so search for"
                  + " it in the fleet.");
      default ->
          problem.status() < 500
              ? new ProblemWords("This page cannot be shown", cause, "Go back, and correct that.")
              : new ProblemWords(
                  "The server has failed", cause, "Try again. If this lasts, tell an admin.");
    };
  }
}
