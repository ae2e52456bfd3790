package io.m2ad.control.web.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.control.platform.refusal.ApiException;
import io.m2ad.core.BadInputException;
import io.m2ad.core.series.TimeRange;
import io.m2ad.core.settings.Fields;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads JSON request bodies by the same rules as users' files. */
public final class Bodies {
  public static final int LARGEST_JSON = 1 << 20;
  public static final int LARGEST_UPLOAD = 32 << 20;

  private static final ObjectMapper JSON = new ObjectMapper();

  private Bodies() {}

  /** An absent body has no fields. */
  public static Fields fields(byte @Nullable [] body) {
    checkSize(body == null ? 0 : body.length, LARGEST_JSON);
    return uploadedFields(body);
  }

  /** The same, for a route that takes a file. */
  public static Fields uploadedFields(byte @Nullable [] body) {
    return Fields.parse(JSON, body == null ? new byte[0] : body);
  }

  public static void checkStatedSize(RoutingContext request, long limit) {
    String length = request.request().getHeader(HttpHeaders.CONTENT_LENGTH);
    checkSize(length == null ? 0 : Long.parseLong(length), limit);
  }

  private static void checkSize(long bytes, long limit) {
    if (bytes > limit) {
      throw new ApiException(
          Response.Status.REQUEST_ENTITY_TOO_LARGE,
          "too-large",
          "the body has over %d MiB, which is the limit; send it in parts".formatted(limit >> 20));
    }
  }

  static byte[] read(InputStream body, int limit) {
    byte[] bytes;
    try {
      bytes = body.readNBytes(limit + 1);
    } catch (IOException e) {
      throw new BadInputException("the body broke off", e);
    }
    checkSize(bytes.length, limit);
    return bytes;
  }

  /** A login's sites, which are empty for all. */
  public static List<String> sites(@Nullable List<String> given) {
    return given == null ? List.of() : given.stream().distinct().toList();
  }

  public static TimeRange span(Instant from, Instant to) {
    if (!from.isBefore(to)) {
      throw BadInputException.ofField("to", "%s is not after \"from\", %s".formatted(to, from));
    }
    return new TimeRange(from, to);
  }
}
