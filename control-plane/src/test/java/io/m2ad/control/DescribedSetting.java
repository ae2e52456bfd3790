package io.m2ad.control;

import io.smallrye.config.ConfigMappings;
import io.smallrye.config.ConfigMappings.ConfigClass;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;

/**
 * One property of a config mapping. Its section and its meaning are the Javadoc of its interface
 * and of its method. A text that it lacks is empty.
 */
record DescribedSetting(String section, String variable, String byDefault, String meaning) {

  /** In the order of the source. A value in {@code application} goes before the mapping's own. */
  static List<DescribedSetting> allIn(Class<?> mapping, Properties application) throws IOException {
    Map<String, String> comments =
        SourceComments.in(Path.of("src/main/java", mapping.getName().replace('.', '/') + ".java"));
    List<String> order = List.copyOf(comments.keySet());
    ConfigClass config = ConfigClass.configClass(mapping);
    return ConfigMappings.getProperties(config).entrySet().stream()
        .map(property -> Map.entry(property.getKey(), property.getValue().getMethod()))
        .sorted(Comparator.comparingInt(property -> order.indexOf(key(property.getValue()))))
        .map(
            property ->
                new DescribedSetting(
                    comments.get(property.getValue().getDeclaringClass().getSimpleName()),
                    property.getKey().toUpperCase(Locale.ROOT).replaceAll("[.-]", "_"),
                    application.getProperty(
                        property.getKey(),
                        Objects.toString(config.getProperties().get(property.getKey()), "")),
                    comments.get(key(property.getValue()))))
        .toList();
  }

  private static String key(Method method) {
    return method.getDeclaringClass().getSimpleName() + "." + method.getName();
  }
}
