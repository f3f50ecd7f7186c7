package org.dge.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.cypher.syntax.Grammar;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Measure;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * What a server's Cypher has that dge has neither learnt nor chosen to decline. A new release shows
 * up here, so that somebody decides about each of its additions.
 */
public final class ServerSyntax {
  private static final String PACKAGES =
      "org/neo4j/cypher/internal/(ast|expressions|label_expressions)/.*\\.class";

  /** A read query's tree is made of these kinds of class, and of what their fields hold. */
  private static final Set<String> ROOTS =
      Set.of(
          "Clause",
          "Query",
          "Expression",
          "PatternPart",
          "PatternElement",
          "LabelExpression",
          "ReturnItem",
          "SortItem",
          "WithType",
          "MatchMode",
          "PathMode",
          "Selector",
          "GraphPatternQuantifier",
          "ProjectionType");

  /** The server lists these among its functions, and the binder knows them as syntax. */
  private static final Set<String> SYNTAX =
      Set.of("all", "any", "none", "single", "reduce", "exists");

  private final Map<String, List<String>> supertypes = new HashMap<>();
  private final Map<String, Set<String>> fields = new TreeMap<>();

  private ServerSyntax() {}

  /** Reads class files, so the server may be one that this JVM cannot run. */
  public static Set<String> undecidedClassesAndFields(String classPath) throws IOException {
    ServerSyntax syntax = new ServerSyntax();
    for (String jar : classPath.split(File.pathSeparator, -1)) {
      if (jar.matches(".*neo4j-(ast|expressions|cypher-ast|cypher-expressions)-[^/]*\\.jar")) {
        syntax.read(jar);
      }
    }
    assertThat(syntax.fields.keySet()).anyMatch(name -> name.endsWith("/Match"));
    Set<String> undecided = new TreeSet<>();
    syntax.fields.forEach(
        (type, own) -> {
          Set<String> known = Grammar.fieldsOf(simple(type));
          if (known != null && (syntax.isOfQuery(type) || !declined("classes").contains(type))) {
            own.stream()
                .filter(field -> !known.contains(field))
                .forEach(field -> undecided.add(simple(type) + "." + field));
          } else if (syntax.isOfQuery(type)) {
            undecided.add(simple(type));
          }
        });
    undecided.removeAll(declined("classes"));
    return undecided;
  }

  public static Set<String> undecidedFunctions(Stream<String> shown) {
    return shown
        .filter(
            name ->
                !SYNTAX.contains(name)
                    && Fn.named(name) == null
                    && Measure.Kind.named(name) == null
                    && !declined("functions").contains(name))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Set<String> declined(String what) {
    try (InputStream text = ServerSyntax.class.getResourceAsStream("/declined-" + what + ".txt")) {
      return Set.of(
          new String(text.readAllBytes(), java.nio.charset.StandardCharsets.UTF_8)
              .strip()
              .split("\\s+", -1));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static String simple(String type) {
    return type.replaceFirst("\\$$", "").replaceFirst(".*[/$]", "");
  }

  private boolean isOfQuery(String type) {
    return ROOTS.contains(simple(type))
        || supertypes.getOrDefault(type, List.of()).stream().anyMatch(this::isOfQuery);
  }

  private void read(String file) throws IOException {
    try (JarFile jar = new JarFile(file)) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        if (entry.getName().matches(PACKAGES)) {
          byte[] bytes = jar.getInputStream(entry).readAllBytes();
          // Nothing that is read here depends on the version, which may be newer than the reader.
          bytes[7] = (byte) Opcodes.V17;
          read(new ClassReader(bytes));
        }
      }
    }
  }

  /** A case class spells out the names of its fields in {@code productElementName}. */
  private void read(ClassReader type) {
    String name = type.getClassName();
    supertypes.put(
        name,
        Stream.concat(Stream.ofNullable(type.getSuperName()), Stream.of(type.getInterfaces()))
            .toList());
    type.accept(
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] thrown) {
            if (!method.equals("productElementName")
                || (access & Opcodes.ACC_STATIC) != 0
                || (type.getAccess() & Opcodes.ACC_ABSTRACT) != 0) {
              return null;
            }
            Set<String> own = fields.computeIfAbsent(name, unused -> new TreeSet<>());
            return new MethodVisitor(Opcodes.ASM9) {
              @Override
              public void visitLdcInsn(Object value) {
                own.add(value.toString());
              }
            };
          }
        },
        0);
  }
}
