package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The image's start-up script, run on a real server's home since no Docker engine is at hand. */
class DockerScriptIT {
  @Test
  void aPluginsVolumeHidesNothingAndIsNotWritten(@TempDir Path volume) throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      Path jar = server.home.resolve(placeInImage());
      Files.createDirectories(jar.getParent());
      Files.move(server.home.resolve("plugins").resolve("dge.jar"), jar);
      new JarOutputStream(Files.newOutputStream(volume.resolve("other.jar")), new Manifest())
          .close();
      Path conf = Files.createDirectories(server.home.resolve("conf")).resolve("neo4j.conf");
      Files.writeString(conf, "server.dge.workers.max=1\nserver.directories.plugins=" + volume);
      setPassword(server.home, volume);
      // Twice, as when a container is started again.
      Tools.run(
          Path.of("docker"),
          Map.of("NEO4J_HOME", server.home.toString()),
          Tools.onPath("bash"),
          "-euc",
          ". ./add-dge.sh; . ./add-dge.sh");
      server.settings.addAll(Files.readAllLines(conf));
      server.plugins = server.home.resolve("dge-plugins");
      assertThat(server.plugins.resolve("other.jar")).exists();
      assertThat(volume.toFile().list()).containsExactly("other.jar");
      assertThat(server.start().number("CALL dge.count('(a)')")).isZero();
    }
  }

  /** A dumped configuration comes to a new container without the folder of links. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDumpedConfigurationStartsANewContainer(boolean keepsComments, @TempDir Path home)
      throws Exception {
    Path conf = Files.createDirectories(home.resolve("conf")).resolve("neo4j.conf");
    Path given = Files.createDirectories(home.resolve(keepsComments ? "volume" : "plugins"));
    Files.createFile(given.resolve("other.jar"));
    Files.writeString(conf, "server.directories.plugins=" + given);
    for (int container = 0; container < 2; container++) {
      FileUtils.deleteDirectory(home.resolve("dge-plugins").toFile());
      Tools.run(
          Path.of("docker"),
          Map.of("NEO4J_HOME", home.toString()),
          Tools.onPath("bash"),
          "-euc",
          ". ./add-dge.sh");
      assertThat(home.resolve("dge-plugins").toFile().list()).contains("dge.jar", "other.jar");
      Files.write(
          conf,
          Files.readAllLines(conf).stream()
              .filter(line -> keepsComments || !line.startsWith("#"))
              .toList());
    }
  }

  /** Where the Dockerfile puts the jar, within Neo4j's home. */
  private static String placeInImage() throws IOException {
    return Files.readString(Path.of("docker", "Dockerfile"))
        .replaceFirst("(?s).*target/dge.jar (/var/lib/neo4j)?/(\\S+).*", "$2");
  }

  /** As the entry point does before the script, with the class path of neo4j-admin. */
  private static void setPassword(Path home, Path plugins) throws Exception {
    Tools.run(
        home,
        Map.of("NEO4J_HOME", home.toString(), "NEO4J_CONF", home.resolve("conf").toString()),
        Tools.JAVA,
        "-cp",
        String.join(
            File.pathSeparator,
            plugins + "/*",
            home + "/lib/*",
            Tools.classPath("org.neo4j.test:neo4j-harness:" + ServerProcess.LTS)),
        "org.neo4j.cli.AdminTool",
        "dbms",
        "set-initial-password",
        "long-enough");
  }
}
