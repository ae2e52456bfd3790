package io.m2ad.control.web.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.m2ad.core.BadInputException;
import io.m2ad.core.settings.Fields;
import io.m2ad.core.table.Notes;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Names what a request gave and the route passed over, each in a {@code Warning} header. */
@RequestScoped
public class Warnings {
  /** Proxies refuse an answer whose headers are long. */
  private static final int MOST = 10;

  private final RoutingContext request;
  private final List<String> given = new ArrayList<>();

  Warnings(RoutingContext request) {
    this.request = request;
  }

  void add(String text) {
    if (given.size() < MOST) {
      given.add(text);
      String quoted = text.replaceAll("[^ -~]", "?").replaceAll("[\"\\\\]", "\\\\$0");
      request.response().headers().add("Warning", "299 m2ad \"" + quoted + '"');
    }
  }

  /** For a field that the path settles. What was read may be sent back, so the same is no fault. */
  public void ifOther(Fields body, String field, String inPath) {
    JsonNode value = body.toJson().get(field);
    if (value != null && !value.asText().equals(inPath)) {
      add(
          "the field %s was passed over: it cannot be changed, and stays %s"
              .formatted(BadInputException.quote(field), inPath));
    }
  }

  /**
   * For a name that differs from one of the others by letter case alone, which is mostly a slip.
   */
  public void ifLike(String what, String name, List<String> others) {
    others.stream()
        .filter(other -> other.equalsIgnoreCase(name) && !other.equals(name))
        .findFirst()
        .ifPresent(
            other ->
                add(
                    "there is also the %s %s; names that differ in letter case are different %1$ss"
                        .formatted(what, other)));
  }

  /** An import's notes, and then the warnings. */
  public List<Notes.Note> after(List<Notes.Note> notes) {
    return Stream.concat(
            notes.stream(), given.stream().map(text -> new Notes.Note(text, 0, List.of())))
        .toList();
  }
}
