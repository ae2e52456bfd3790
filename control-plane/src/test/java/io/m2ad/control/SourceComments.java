package io.m2ad.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Reads Javadoc from a source file, since a class file has none. */
final class SourceComments {
  private final Map<String, String> comments = new LinkedHashMap<>();
  private final Trees trees;

  private SourceComments(Trees trees) {
    this.trees = trees;
  }

  /**
   * The comment of each type and method as one line of Markdown, or an empty text, in the order of
   * the file. The keys are such as {@code Mqtt} and {@code Mqtt.url}.
   */
  static Map<String, String> in(Path source) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(null, files, null, null, null, files.getJavaFileObjects(source));
      SourceComments reader = new SourceComments(Trees.instance(task));
      for (CompilationUnitTree unit : task.parse()) {
        unit.getTypeDecls().forEach(type -> reader.read(TreePath.getPath(unit, type), ""));
      }
      return reader.comments;
    }
  }

  private void read(TreePath path, String owner) {
    if (path.getLeaf() instanceof MethodTree method) {
      comments.put(owner + "." + method.getName(), markdown(path));
    } else if (path.getLeaf() instanceof ClassTree type) {
      String name = type.getSimpleName().toString();
      comments.put(name, markdown(path));
      type.getMembers().forEach(member -> read(new TreePath(path, member), name));
    }
  }

  private String markdown(TreePath path) {
    return Objects.requireNonNullElse(trees.getDocComment(path), "")
        .strip()
        .replaceAll("\\s+", " ")
        .replaceAll("\\{@code ([^}]+)}", "`$1`");
  }
}
