package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.DgeProcedures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.logging.InternalLog;
import org.neo4j.logging.NullLog;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** The packaged jar against the classes of each server, with no server running. */
class JarIT {
  private static final Path JAR = Path.of("target", "dge.jar");

  private final Map<String, Optional<ClassNode>> classes = new HashMap<>();
  private final Set<String> missing = new TreeSet<>();
  private URLClassLoader server;
  private int checked;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void allThatTheJarUsesOrMustImplementExists(boolean current) throws Exception {
    List<URL> jars = new ArrayList<>(List.of(JAR.toUri().toURL()));
    String version = current ? ServerProcess.CURRENT : ServerProcess.LTS;
    for (String jar :
        Tools.classPath("org.neo4j.test:neo4j-harness:" + version).split(File.pathSeparator, -1)) {
      jars.add(Path.of(jar).toUri().toURL());
    }
    try (URLClassLoader loader =
            new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        JarFile jar = new JarFile(JAR.toFile())) {
      server = loader;
      jar.stream()
          .map(JarEntry::getName)
          .filter(name -> name.endsWith(".class") && !name.contains("/fastutil/"))
          .forEach(
              name ->
                  check(read(name.substring(0, name.length() - ".class".length())).orElseThrow()));
    }
    assertThat(missing).isEmpty();
    assertThat(checked).isGreaterThan(500);
  }

  /** Enterprise Edition would otherwise load some of a package's classes a second time. */
  @Test
  void reloadingProceduresLeavesTheJarWithOneClassLoader() throws Exception {
    Method setup =
        Class.forName("org.neo4j.procedure.impl.ProcedureClassLoader")
            .getDeclaredMethod(
                "setup", ClassLoader.class, Collection.class, InternalLog.class, boolean.class);
    setup.setAccessible(true);
    try (URLClassLoader parent =
        new URLClassLoader(new URL[] {JAR.toUri().toURL()}, getClass().getClassLoader())) {
      Object result = setup.invoke(null, parent, List.of(JAR), NullLog.getInstance(), true);
      Method loader = result.getClass().getDeclaredMethod("loader");
      loader.setAccessible(true);
      assertThat(((ClassLoader) loader.invoke(result)).loadClass(DgeProcedures.class.getName()))
          .isSameAs(DgeProcedures.class);
    }
  }

  private void check(ClassNode type) {
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof MethodInsnNode call) {
          require(call.owner, call.name + call.desc, call.itf);
        } else if (instruction instanceof FieldInsnNode field) {
          require(field.owner, field.name + field.desc, null);
        } else if (instruction instanceof TypeInsnNode named) {
          require(named.desc, null, null);
        } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
          for (Object argument : lambda.bsmArgs) {
            if (argument instanceof Handle target) {
              require(target.getOwner(), target.getName() + target.getDesc(), null);
            }
          }
        }
      }
    }
    if ((type.access & Opcodes.ACC_ABSTRACT) == 0) {
      Set<String> implemented = methods(type, false).collect(Collectors.toSet());
      methods(type, true)
          .filter(method -> !implemented.contains(method))
          .forEach(method -> missing.add(type.name + " lacks " + method));
    }
  }

  private void require(String owner, String member, Boolean isInterface) {
    if (owner.startsWith("java/") || owner.startsWith("jdk/") || owner.startsWith("[")) {
      return;
    }
    checked += owner.startsWith("org/neo4j") ? 1 : 0;
    ClassNode type = read(owner).orElse(null);
    if (type == null
        || (isInterface != null && isInterface != ((type.access & Opcodes.ACC_INTERFACE) != 0))
        || (member != null && lineage(type).flatMap(JarIT::members).noneMatch(member::equals))) {
      missing.add(owner + " " + member);
    }
  }

  private Stream<String> methods(ClassNode type, boolean isAbstract) {
    return lineage(type)
        .flatMap(one -> one.methods.stream())
        .filter(method -> ((method.access & Opcodes.ACC_ABSTRACT) != 0) == isAbstract)
        .map(method -> method.name + method.desc);
  }

  private static Stream<String> members(ClassNode type) {
    return Stream.concat(
        type.methods.stream().map(method -> method.name + method.desc),
        type.fields.stream().map(field -> field.name + field.desc));
  }

  private Stream<ClassNode> lineage(ClassNode type) {
    return Stream.concat(
        Stream.of(type),
        Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream())
            .flatMap(name -> read(name).stream())
            .flatMap(this::lineage));
  }

  private Optional<ClassNode> read(String name) {
    return classes.computeIfAbsent(
        name,
        unused -> {
          try (InputStream bytes = server.getResourceAsStream(name + ".class")) {
            if (bytes == null) {
              return Optional.empty();
            }
            ClassNode type = new ClassNode();
            new ClassReader(bytes).accept(type, ClassReader.SKIP_DEBUG);
            return Optional.of(type);
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }
}
