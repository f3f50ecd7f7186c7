package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The image's start-up script, run on a real server's home since no Docker engine is at hand. */
class DockerScriptIT {
  @Test
  void aPluginsVolumeHidesNothingAndIsNotWritten(@TempDir Path volume) throws Exception {
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      Path jar =
          Files.move(
              server.home.resolve("plugins").resolve("dge.jar"), server.home.resolve("dge.jar"));
      new JarOutputStream(Files.newOutputStream(volume.resolve("other.jar")), new Manifest())
          .close();
      Path conf = Files.createDirectories(server.home.resolve("conf")).resolve("neo4j.conf");
      Files.writeString(conf, "server.directories.plugins=" + volume);
      // Twice, as when a container is started again.
      Tools.run(
          Path.of("docker"),
          Map.of("NEO4J_HOME", server.home.toString(), "DGE_JAR", jar.toString()),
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
}
