package io.m2ad.control.platform.access;

import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.control.platform.store.Columns;
import io.m2ad.control.platform.store.Database;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The tokens that admins have issued. Only their hashes are kept. */
@Singleton
public final class Tokens {
  public static final String PREFIX = "m2ad_";

  /** For how long a rotated token or login still works, unless another time is given. */
  public static final Duration USUAL_OVERLAP = Duration.ofDays(7);

  private final Database db;

  @Schema(name = "Token")
  public record Token(
      long id,
      String name,
      @Schema(enumeration = {"viewer", "operator", "admin"}) String role,
      @Schema(description = "Empty for all") List<String> sites,
      Instant createdAt,
      @Nullable Instant expiresAt,
      @Schema(description = "The id of its successor, once it has been rotated")
          @Nullable Long replacedBy) {
    Caller caller() {
      return new Caller(name, Columns.constant(role, Role.class), sites);
    }
  }

  Tokens(Database db) {
    this.db = db;
  }

  public Token add(Caller caller, String secret, Instant now, @Nullable Instant expires) {
    db.execute(
        "INSERT INTO tokens (name, role, sites, hash, created_at, expires_at) VALUES (?, ?, ?, ?,"
            + " ?, ?)",
        caller.name(),
        Fields.spelling(caller.role()),
        Columns.toJson(caller.sites()),
        Secrets.hash(secret),
        now.toEpochMilli(),
        expires == null ? null : expires.toEpochMilli());
    return where("hash = ?", Secrets.hash(secret)).get(0);
  }

  /**
   * Gives a token's successor. The old one ends after the overlap, or at its own time if that is
   * sooner.
   *
   * @param life null for as long as the old one had
   */
  public Token rotate(
      long id, String secret, Instant now, Duration overlap, @Nullable Duration life) {
    return db.write(
        () -> {
          db.takeTurn();
          Token old =
              where("id = ?", id).stream()
                  .findFirst()
                  .orElseThrow(() -> ApiException.notFound("there is no token " + id));
          if (old.replacedBy != null) {
            throw ApiException.conflict(
                "rotating",
                "this token has been replaced by token %d; rotate that one"
                    .formatted(old.replacedBy));
          }
          Duration length =
              life != null || old.expiresAt == null
                  ? life
                  : Duration.between(old.createdAt, old.expiresAt);
          Token next = add(old.caller(), secret, now, length == null ? null : now.plus(length));
          long end = now.plus(overlap).toEpochMilli();
          db.execute(
              "UPDATE tokens SET replaced_by = ?, expires_at = ? WHERE id = ?",
              next.id,
              old.expiresAt == null ? end : Math.min(end, old.expiresAt.toEpochMilli()),
              id);
          return next;
        });
  }

  public Optional<Token> bySecret(String secret, Instant now) {
    return where(
            "hash = ? AND (expires_at IS NULL OR expires_at > ?)",
            Secrets.hash(secret),
            now.toEpochMilli())
        .stream()
        .findFirst();
  }

  public List<Token> after(long id, int most) {
    return where("id > ? ORDER BY id LIMIT ?", id, most);
  }

  /** Its sessions go with it. */
  public Optional<Token> remove(long id) {
    return db.write(
        () -> {
          db.takeTurn();
          Optional<Token> token = where("id = ?", id).stream().findFirst();
          db.execute("DELETE FROM tokens WHERE id = ?", id);
          return token;
        });
  }

  private List<Token> where(String condition, Object... values) {
    return db.select("SELECT * FROM tokens WHERE " + condition, values)
        .map(
            (row, context) ->
                new Token(
                    row.getLong("id"),
                    row.getString("name"),
                    row.getString("role"),
                    Columns.texts(row, "sites"),
                    Columns.at(row, "created_at"),
                    Columns.atOrNull(row, "expires_at"),
                    Columns.optional(row, "replaced_by").orElse(null)))
        .list();
  }
}
