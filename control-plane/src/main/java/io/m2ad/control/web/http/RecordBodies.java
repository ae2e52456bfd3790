package io.m2ad.control.web.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.m2ad.core.series.Durations;
import io.m2ad.core.series.Interval;
import io.m2ad.core.settings.Fields;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads a JSON body into a record, by the rules and with the words of users' files. An absent field
 * is null, which the record's constraints then judge.
 */
@Provider
@Consumes(MediaType.WILDCARD)
public final class RecordBodies implements MessageBodyReader<Record> {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<Class<?>, Function<String, ?>> PARSERS =
      Map.of(
          String.class,
          text -> text,
          Instant.class,
          text -> RequestTimes.current().time(text),
          Duration.class,
          Durations::parse,
          Interval.class,
          Interval::parse);

  @Override
  public boolean isReadable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType mediaType) {
    return type.isRecord();
  }

  @Override
  public Record readFrom(
      Class<Record> type,
      Type generic,
      Annotation[] annotations,
      MediaType mediaType,
      MultivaluedMap<String, String> headers,
      InputStream body) {
    List<RecordComponent> parts = List.of(type.getRecordComponents());
    Fields fields =
        Bodies.fields(Bodies.read(body, Bodies.LARGEST_JSON))
            .only(parts.stream().map(RecordComponent::getName).toArray(String[]::new));
    Object[] values = parts.stream().map(part -> valueOf(part, fields).orElse(null)).toArray();
    try {
      Constructor<Record> constructor =
          type.getDeclaredConstructor(
              parts.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a " + type.getName(), e);
    }
  }

  private static Optional<?> valueOf(RecordComponent part, Fields fields) {
    String name = part.getName();
    Class<?> type = part.getType();
    if (type == boolean.class) {
      return Optional.of(fields.flag(name).orElse(false));
    }
    if (type.isEnum()) {
      return choice(fields, name, type);
    }
    if (type == List.class && part.getGenericType() instanceof ParameterizedType list) {
      List<?> items =
          list.getActualTypeArguments()[0].equals(String.class)
              ? fields.list(name, text -> text)
              : fields.objects(name).stream()
                  .map(item -> JSON.convertValue(item.toJson(), Map.class))
                  .toList();
      return fields.toJson().hasNonNull(name) ? Optional.of(items) : Optional.empty();
    }
    return fields.parsed(name, requireNonNull(PARSERS.get(type), type.getName()));
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The caller has seen that it is an enum.
  private static Optional<?> choice(Fields fields, String name, Class<?> type) {
    return fields.choice(name, (Class) type);
  }
}
