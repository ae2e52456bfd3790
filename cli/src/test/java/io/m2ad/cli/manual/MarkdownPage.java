package io.m2ad.cli.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.Code;
import org.commonmark.node.Heading;
import org.commonmark.node.HtmlBlock;
import org.commonmark.node.HtmlInline;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;

/** Where a page's links and images point, and the anchors that GitHub gives it. */
final class MarkdownPage {
  private static final Parser PARSER =
      Parser.builder().extensions(List.of(TablesExtension.create())).build();
  private static final Pattern HTML_TARGET = Pattern.compile("\\s(?:href|src)=\"([^\"]*)\"");
  private static final Pattern HTML_ANCHOR = Pattern.compile("\\s(?:id|name)=\"([^\"]*)\"");

  private final List<String> targets = new ArrayList<>();
  private final Set<String> anchors = new HashSet<>();
  private final IdGenerator ids = IdGenerator.builder().build();

  MarkdownPage(Path file) throws IOException {
    withDescendants(PARSER.parse(Files.readString(file))).forEachOrdered(this::read);
  }

  List<String> targets() {
    return targets;
  }

  boolean has(String anchor) {
    return anchors.contains(anchor);
  }

  private void read(Node node) {
    if (node instanceof Link link) {
      targets.add(link.getDestination());
    } else if (node instanceof Image image) {
      targets.add(image.getDestination());
    } else if (node instanceof Heading) {
      anchors.add(ids.generateId(words(node)));
    } else if (node instanceof HtmlBlock html) {
      readHtml(html.getLiteral());
    } else if (node instanceof HtmlInline html) {
      readHtml(html.getLiteral());
    }
  }

  private void readHtml(String html) {
    HTML_TARGET.matcher(html).results().forEach(found -> targets.add(found.group(1)));
    HTML_ANCHOR.matcher(html).results().forEach(found -> anchors.add(found.group(1)));
  }

  private static String words(Node heading) {
    StringBuilder words = new StringBuilder();
    for (Node node : withDescendants(heading).toList()) {
      if (node instanceof Text text) {
        words.append(text.getLiteral());
      } else if (node instanceof Code code) {
        words.append(code.getLiteral());
      }
    }
    return words.toString();
  }

  private static Stream<Node> withDescendants(Node node) {
    return Stream.concat(
        Stream.of(node),
        Stream.iterate(node.getFirstChild(), child -> child != null, Node::getNext)
            .flatMap(MarkdownPage::withDescendants));
  }
}
