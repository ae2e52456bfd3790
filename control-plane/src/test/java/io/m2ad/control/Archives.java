package io.m2ad.control;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.restassured.path.json.JsonPath;
import io.restassured.response.ValidatableResponse;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Exports, edits and imports the archives of sites. */
final class Archives {
  private Archives() {}

  static byte[] export(Calls site, String query) {
    return site.get("/archive" + query)
        .statusCode(200)
        .contentType("application/zip")
        .extract()
        .asByteArray();
  }

  static ValidatableResponse post(Calls site, String rest, byte[] part) {
    return site.request().contentType("application/zip").body(part).post("/imports" + rest).then();
  }

  /** Gives the import once it has ended. */
  static JsonPath load(Calls site, String query, byte[] archive) {
    return ended(site, post(site, query, archive).statusCode(202).extract().path("id"));
  }

  static JsonPath ended(Calls site, int id) {
    return await()
        .atMost(Calls.PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .pollInSameThread()
        .until(
            () -> site.get("/imports/" + id).statusCode(200).extract().jsonPath(),
            run -> List.of("succeeded", "failed").contains(run.getString("state")));
  }

  /** Each file with one character per byte, so that a binary one can be compared and edited too. */
  static Map<String, String> files(byte[] archive) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName(), new String(zip.readAllBytes(), StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }

  /** An edit that gives no text removes the file. */
  static byte[] edited(byte[] archive, String file, UnaryOperator<String> edit) throws IOException {
    Map<String, String> files = files(archive);
    String before = requireNonNull(files.get(file), file);
    assertThat(edit.apply(before)).as("the edit of " + file).isNotEqualTo(before);
    files.put(file, edit.apply(before));
    files.values().remove("");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Map.Entry<String, String> each : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(each.getKey()));
        zip.write(each.getValue().getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return out.toByteArray();
  }
}
