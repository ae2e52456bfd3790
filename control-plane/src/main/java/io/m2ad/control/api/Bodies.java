package io.m2ad.control.api;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.settings.Fields;
import org.jspecify.annotations.Nullable;

/** Reads JSON request bodies by the same rules as users' files. */
public final class Bodies {
  private static final ObjectMapper JSON = new ObjectMapper();

  private Bodies() {}

  /** An absent body has no fields. */
  public static Fields fields(byte @Nullable [] body) {
    return Fields.parse(JSON, body == null ? new byte[0] : body);
  }
}
