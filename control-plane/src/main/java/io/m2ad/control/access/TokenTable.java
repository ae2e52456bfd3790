package io.m2ad.control.access;

import io.m2ad.control.store.Columns;
import io.m2ad.core.access.Secrets;
import io.m2ad.core.settings.Fields;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The tokens that admins have issued. Only their hashes are kept. */
record TokenTable(Handle db) {
  static final String PREFIX = "m2ad_";

  @Schema(name = "Token")
  record Token(
      long id,
      String name,
      @Schema(enumeration = {"viewer", "operator", "admin"}) String role,
      @Schema(description = "Empty for all") List<String> sites,
      Instant createdAt,
      @Nullable Instant expiresAt) {
    Caller caller() {
      return new Caller(name, Columns.constant(role, Role.class), sites);
    }
  }

  Token add(Caller caller, String secret, Instant now, @Nullable Instant expires) {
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

  Optional<Token> bySecret(String secret, Instant now) {
    return where(
            "hash = ? AND (expires_at IS NULL OR expires_at > ?)",
            Secrets.hash(secret),
            now.toEpochMilli())
        .stream()
        .findFirst();
  }

  List<Token> after(long id, int most) {
    return where("id > ? ORDER BY id LIMIT ?", id, most);
  }

  /** Its sessions go with it. */
  Optional<Token> remove(long id) {
    Optional<Token> token = where("id = ?", id).stream().findFirst();
    db.execute("DELETE FROM tokens WHERE id = ?", id);
    return token;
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
                    Columns.atOrNull(row, "expires_at")))
        .list();
  }
}
