package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.dge.support.SharedData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is committed works outside the checkout. This installs it in the local Maven repository. */
class FreshCloneIT {
  @Test
  void theJarWorksInAServerAndAsADependency(@TempDir Path clone) throws Exception {
    Path checkout = Path.of("").toAbsolutePath();
    if (!Files.exists(checkout.resolve(".git"))) {
      SharedData.skipOutsideCi("this is not a git checkout");
    }
    Tools.run(clone, Map.of(), Tools.onPath("git"), "clone", checkout.toUri().toString(), ".");
    Tools.maven(clone, "install", "-Dmaven.test.skip=true");

    Path jar = clone.resolve("target").resolve("dge.jar");
    try (JarFile contents = new JarFile(jar.toFile())) {
      assertThat(contents.stream().map(JarEntry::getName))
          .contains("META-INF/NOTICE", "META-INF/licenses/Apache-2.0.txt");
      assertThat(contents.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(
              name -> name.matches("org/dge/(internal/.*|DgeProcedures.class|DgeSettings.class)"));
    }
    try (ServerProcess server = new ServerProcess(ServerProcess.LTS)) {
      server.install(jar);
      server.start().run("CREATE (a)-[:R]->()-[:R]->(a)");
      assertThat(server.run("CALL dge.match('(a)-->(b)-->(a)')")).hasSize(2);
    }
    assertThat(Tools.maven(clone.resolve("examples").resolve("embedded"), "compile", "exec:exec"))
        .contains("6 matches");
  }
}
