package io.m2ad.control.platform.archive;

import static io.m2ad.core.BadInputException.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the JSON in an archive's cells as strictly as its later readers rely on. */
public final class Documents {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .addModule(new JavaTimeModule())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .build();

  private Documents() {}

  public static Fields fields(String text) {
    return Fields.parse(JSON, text.getBytes(UTF_8));
  }

  public static ObjectNode object(String text) {
    return read(text, new TypeReference<ObjectNode>() {});
  }

  /** Refuses a document that lacks a field which may not be null. */
  public static <T> T read(String text, TypeReference<T> type) {
    T value;
    try {
      value = JSON.readValue(text, type);
    } catch (JsonProcessingException e) {
      String path =
          e instanceof JsonMappingException mapping
              ? mapping.getPath().stream()
                  .map(
                      step -> Objects.requireNonNullElse(step.getFieldName(), "" + step.getIndex()))
                  .collect(Collectors.joining("."))
              : "";
      throw new BadInputException(
          path.isEmpty()
              ? quote(text) + " is not the JSON that an export writes here"
              : "the JSON has a wrong or unknown field " + quote(path),
          e);
    }
    checkComplete(value, "a value");
    return value;
  }

  private static void checkComplete(@Nullable Object value, String name) {
    if (value == null) {
      throw new BadInputException("the JSON lacks " + name);
    } else if (value instanceof Map<?, ?> map) {
      checkComplete(map.values(), name);
    } else if (value instanceof Collection<?> items) {
      items.forEach(item -> checkComplete(item, "an item of " + name));
    } else if (value instanceof Record) {
      for (RecordComponent field : value.getClass().getRecordComponents()) {
        Object inner = valueOf(field, value);
        if (inner != null || !field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          checkComplete(inner, quote(field.getName()));
        }
      }
    }
  }

  private static @Nullable Object valueOf(RecordComponent field, Object record) {
    try {
      Method accessor = field.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + field, e);
    }
  }
}
