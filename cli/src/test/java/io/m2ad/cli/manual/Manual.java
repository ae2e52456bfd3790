package io.m2ad.cli.manual;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A checkout's README and the pages below {@code docs}, with what points to them. */
final class Manual {
  private static final Pattern ELSEWHERE = Pattern.compile("^([a-zA-Z][a-zA-Z0-9+.-]*:|//)");

  /** Takes a web address whole, so that a path inside one is not taken for ours. */
  private static final Pattern ADDRESS_OR_PAGE =
      Pattern.compile("https?://[^\\s\"\\\\]+|\\bdocs/[\\w./-]+\\.md\\b(#[\\w-]+)?");

  private final Path root;
  private final Path docs;
  private final Map<Path, MarkdownPage> pages = new TreeMap<>();

  Manual(Path checkout) throws IOException {
    root = checkout.toAbsolutePath().normalize();
    docs = root.resolve("docs");
    pages.put(root.resolve("README.md"), new MarkdownPage(root.resolve("README.md")));
    try (Stream<Path> files = Files.walk(docs)) {
      for (Path file : files.filter(Manual::isMarkdown).toList()) {
        pages.put(file, new MarkdownPage(file));
      }
    }
  }

  /** A line for each link or image that leads nowhere. */
  List<String> brokenLinks() throws IOException {
    List<String> broken = new ArrayList<>();
    for (var page : pages.entrySet()) {
      for (String target : page.getValue().targets()) {
        fault(page.getKey(), target).ifPresent(why -> broken.add(line(page.getKey(), target, why)));
      }
    }
    return broken;
  }

  /** A line for each page that a source file, a deploy file or a script names in vain. */
  List<String> brokenMentions() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path file : SourceFiles.in(root)) {
      String text = Files.readString(file, ISO_8859_1);
      for (String target :
          ADDRESS_OR_PAGE.matcher(text).results().map(MatchResult::group).toList()) {
        fault(root.resolve("README.md"), target)
            .ifPresent(why -> broken.add(line(file, target, why)));
      }
    }
    return broken;
  }

  /** The pages to which the index has no link. */
  List<String> unlistedPages() throws IOException {
    Path index = docs.resolve("README.md");
    List<Path> listed =
        new MarkdownPage(index)
            .targets().stream()
                .filter(Manual::isLocal)
                .map(target -> fileOf(index, target))
                .toList();
    return pages.keySet().stream()
        .filter(page -> page.startsWith(docs) && !page.equals(index) && !listed.contains(page))
        .map(this::name)
        .toList();
  }

  private Optional<String> fault(Path page, String target) throws IOException {
    if (!isLocal(target)) {
      return Optional.empty();
    }
    Path file = fileOf(page, target);
    if (!file.startsWith(root) || !Files.exists(file)) {
      return Optional.of("no such file");
    }
    String anchor = decoded(target.replaceFirst("^[^#]*#?", ""));
    if (anchor.isEmpty() || !isMarkdown(file)) {
      return Optional.empty();
    }
    MarkdownPage linked = pages.containsKey(file) ? pages.get(file) : new MarkdownPage(file);
    return linked.has(anchor) ? Optional.empty() : Optional.of("no such heading");
  }

  private Path fileOf(Path page, String target) {
    String path = decoded(target.replaceFirst("[?#].*", ""));
    if (path.isEmpty()) {
      return page;
    }
    return (path.startsWith("/") ? root.resolve("." + path) : page.resolveSibling(path))
        .normalize();
  }

  /** Unlike in a form, a plus and a lone percent sign stand for themselves. */
  private static String decoded(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  private static boolean isLocal(String target) {
    return !ELSEWHERE.matcher(target).find();
  }

  private static boolean isMarkdown(Path file) {
    return file.toString().endsWith(".md");
  }

  private String line(Path file, String target, String why) {
    return "%s: %s (%s)".formatted(name(file), target, why);
  }

  private String name(Path file) {
    return root.relativize(file).toString().replace('\\', '/');
  }
}
