package io.m2ad.control.web.openapi;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.m2ad.control.web.http.Problem;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/**
 * Says in the schemas which fields may be null, as the records' {@code @Nullable} has it. A
 * record's schema is known by its fields' names.
 */
final class Nulls {
  private final Set<Class<?>> records = new HashSet<>();

  Nulls(IndexView index) {
    collect(Problem.class);
    Resources.methodsIn(index).forEach(route -> collect(route.getGenericReturnType()));
    // The requests' records.
    Resources.methodsIn(index)
        .flatMap(route -> Stream.of(route.getDeclaringClass().getDeclaredClasses()))
        .forEach(this::collect);
  }

  void markIn(Map<String, Schema> schemas) {
    for (Class<?> type : records) {
      Map<String, AnnotatedType> fields = fieldsOf(type);
      candidatesFor(type, schemas)
          .filter(
              schema ->
                  schema.getProperties() != null
                      && schema.getProperties().keySet().equals(fields.keySet()))
          .forEach(
              schema ->
                  fields.forEach(
                      (name, field) ->
                          mark(
                              requireNonNull(schema.getProperties().get(name)),
                              field,
                              isOptional(schema))));
    }
  }

  /** A request may have the same fields as its answer, and so is known by its name. */
  private static Stream<Schema> candidatesFor(Class<?> type, Map<String, Schema> schemas) {
    var named = type.getAnnotation(org.eclipse.microprofile.openapi.annotations.media.Schema.class);
    return named != null && named.name().endsWith("Request")
        ? Stream.ofNullable(schemas.get(named.name()))
        : schemas.values().stream();
  }

  /** In such a request, null stands for a field that is left out. */
  private static boolean isOptional(Schema request) {
    return String.valueOf(request.getDescription()).startsWith("Every field is optional");
  }

  private static void mark(Schema schema, AnnotatedType type, boolean optional) {
    if (type instanceof AnnotatedParameterizedType list && schema.getItems() != null) {
      mark(schema.getItems(), list.getAnnotatedActualTypeArguments()[0], false);
    }
    if (!optional && !type.isAnnotationPresent(Nullable.class)) {
      return;
    }
    if (schema.getRef() != null) {
      schema.setAnyOf(
          List.of(
              OASFactory.createSchema().ref(schema.getRef()),
              OASFactory.createSchema().addType(Schema.SchemaType.NULL)));
      schema.setRef(null);
      schema.setType(null);
    } else if (schema.getType() != null && !schema.getType().contains(Schema.SchemaType.NULL)) {
      schema.addType(Schema.SchemaType.NULL);
    }
    if (schema.getEnumeration() != null
        && schema.getEnumeration().stream().noneMatch(Objects::isNull)) {
      List<@Nullable Object> values = new ArrayList<>(schema.getEnumeration());
      values.add(null);
      schema.setEnumeration(values);
    }
  }

  private static Map<String, AnnotatedType> fieldsOf(Class<?> type) {
    Map<String, AnnotatedType> fields = new HashMap<>();
    for (RecordComponent field : type.getRecordComponents()) {
      fields.putAll(
          field.getAccessor().isAnnotationPresent(JsonUnwrapped.class)
              ? fieldsOf(field.getType())
              : Map.of(field.getName(), field.getAnnotatedType()));
    }
    return fields;
  }

  private void collect(Type type) {
    if (type instanceof ParameterizedType generic) {
      collect(generic.getRawType());
      Stream.of(generic.getActualTypeArguments()).forEach(this::collect);
    } else if (type instanceof Class<?> plain && plain.isRecord() && records.add(plain)) {
      Stream.of(plain.getRecordComponents()).forEach(field -> collect(field.getGenericType()));
      Stream.of(plain.getDeclaredClasses()).forEach(this::collect);
    }
  }
}
