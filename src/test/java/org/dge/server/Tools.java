package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.dge.support.SharedData;

/** The programs and libraries that the integration tests run. */
final class Tools {
  static final Path WORK = Path.of("target", "integration").toAbsolutePath();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private static final String DEPENDENCY_PLUGIN =
      "org.apache.maven.plugins:maven-dependency-plugin:3.8.1";

  private Tools() {}

  /** Runs a command that must succeed, and returns its output. */
  static String run(Path folder, Map<String, String> environment, String... command)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile(Files.createDirectories(WORK), "output", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    boolean ended = process.waitFor(10, TimeUnit.MINUTES);
    process.destroyForcibly();
    String text = Files.readString(output);
    assertThat(ended && process.exitValue() == 0)
        .as("%s printed:%n%s", List.of(command), text)
        .isTrue();
    return text;
  }

  static String maven(Path folder, String... arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(), "-B", "-q"));
    command.add("-Dmaven.repo.local=" + System.getProperty("maven.repository"));
    command.addAll(List.of(arguments));
    return run(folder, Map.of(), command.toArray(String[]::new));
  }

  /** The class path of an artifact, given as group:name:version, with its dependencies. */
  static String classPath(String artifact) throws IOException, InterruptedException {
    Path folder = Files.createDirectories(WORK.resolve(artifact.replace(':', '-')));
    Path file = folder.resolve("classpath.txt");
    // Test classes run side by side, each in a process of its own.
    try (FileChannel channel =
            FileChannel.open(
                folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock ignored = channel.lock()) {
      if (!Files.exists(file)) {
        Files.writeString(
            folder.resolve("pom.xml"),
            """
            <project><modelVersion>4.0.0</modelVersion>
              <groupId>test</groupId><artifactId>test</artifactId><version>1</version>
              <dependencies><dependency>
                <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
              </dependency></dependencies>
            </project>
            """
                .formatted((Object[]) artifact.split(":", -1)));
        maven(folder, DEPENDENCY_PLUGIN + ":build-classpath", "-Dmdep.outputFile=" + file);
      }
    }
    return Files.readString(file);
  }

  /** A copy of a folder with its npm packages installed. */
  static Path npmProject(Path source) throws IOException, InterruptedException {
    Path copy = WORK.resolve(source.getFileName());
    FileUtils.copyDirectory(source.toFile(), copy.toFile());
    run(copy, Map.of(), onPath("npm"), "install", "--no-audit", "--no-fund", "--ignore-scripts");
    return copy;
  }

  /** The first of these programs on the PATH. Without one, the test is skipped outside CI. */
  static String onPath(String... names) {
    Optional<Path> found =
        Stream.of(names)
            .flatMap(
                name ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      SharedData.skipOutsideCi(names[0] + " is not on the PATH");
    }
    return found.orElseThrow().toString();
  }

  /** Java 25, from {@code JAVA25_HOME} or from beside the running JDK. */
  static String java25() throws IOException {
    if (System.getenv("JAVA25_HOME") != null) {
      return Path.of(System.getenv("JAVA25_HOME"), "bin", "java").toString();
    }
    try (Stream<Path> homes = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      for (Path home : homes.toList()) {
        if (Files.isRegularFile(home.resolve("release"))
            && Files.readString(home.resolve("release")).contains("JAVA_VERSION=\"25")) {
          return home.resolve("bin").resolve("java").toString();
        }
      }
    }
    SharedData.skipOutsideCi("Java 25 was not found; set JAVA25_HOME");
    throw new AssertionError();
  }
}
