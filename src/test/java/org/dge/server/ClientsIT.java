package org.dge.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dge.support.CypherScript;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** The client examples, against a server with the settings and JVM flags of the compose file. */
class ClientsIT {
  private static final String DRIVER = "org.neo4j.driver:neo4j-java-driver:5.28.15";
  private static final Path EXAMPLES = Path.of("examples").toAbsolutePath();

  private static ServerProcess server;
  private static Map<String, String> environment;

  record Service(List<String> ports, Map<String, String> environment) {}

  @BeforeAll
  static void start() throws Exception {
    server = new ServerProcess(ServerProcess.LTS);
    composed()
        .environment
        .forEach(
            (variable, value) -> {
              // The official image's rule for turning a variable into a setting.
              String setting =
                  variable.substring("NEO4J_".length()).replace('_', '.').replace("..", "_");
              if (setting.equals("server.jvm.additional")) {
                server.jvmFlags.addAll(List.of(value.split(" ", -1)));
              }
              if (!setting.equals("AUTH")) {
                server.settings.add(setting + "=" + value);
              }
            });
    server.start();
    CypherScript.read(CypherScript.SAMPLE_GRAPH).forEach(statement -> server.run(statement.text()));
    environment =
        Map.of(
            "NEO4J_URI",
            server.uri,
            "NEO4J_PASSWORD",
            "unchecked",
            "PATH",
            server.home + File.pathSeparator + System.getenv("PATH"));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void theComposeFileStaysLocalAndHoldsNoPassword() throws Exception {
    assertThat(composed().ports).isNotEmpty().allMatch(port -> port.startsWith("127.0.0.1:"));
    assertThat(composed().environment.get("NEO4J_AUTH")).startsWith("neo4j/${NEO4J_PASSWORD:?");
    assertThat(server.jvmFlags).contains(ServerProcess.VECTOR_FLAG);
    assertThat(Path.of("docker", "Dockerfile"))
        .content()
        .contains("FROM neo4j:" + ServerProcess.LTS);
  }

  @Test
  void javaDriver() throws Exception {
    assertTenRingsTwice(
        Tools.run(
            EXAMPLES.resolve("java"),
            environment,
            Tools.JAVA,
            "-cp",
            Tools.classPath(DRIVER),
            "Rings.java"));
  }

  @Test
  void alerts() throws Exception {
    Path example = EXAMPLES.resolve("alerts");
    String output =
        Tools.run(example, environment, Tools.JAVA, "-cp", Tools.classPath(DRIVER), "Alerts.java");
    assertThat(output.lines().filter(line -> line.startsWith("Payments ")))
        .hasSize(2)
        .containsExactlyElementsOf(
            Files.readAllLines(example.resolve("README.md")).stream()
                .filter(line -> line.startsWith("Payments "))
                .toList());
  }

  @Test
  void javaScriptDriver() throws Exception {
    assertTenRingsTwice(
        Tools.run(
            Tools.npmProject(EXAMPLES.resolve("javascript")),
            environment,
            Tools.onPath("node"),
            "rings.mjs"));
  }

  @Test
  void cypherShell() throws Exception {
    Path launcher = server.home.resolve("cypher-shell");
    String classPath = Tools.classPath("org.neo4j:cypher-shell:" + ServerProcess.LTS);
    Files.writeString(
        launcher,
        "#!/bin/sh\nexec '"
            + Tools.JAVA
            + "' -Duser.home='"
            + server.home
            + "' -cp '"
            + classPath
            + "' org.neo4j.shell.Main \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    assertTenRingsTwice(
        Tools.run(EXAMPLES.resolve("cypher-shell"), environment, Tools.onPath("sh"), "rings.sh"));
  }

  private static void assertTenRingsTwice(String output) {
    List<String> rings =
        output.lines().filter(line -> line.matches("\"?A ring through A\\d+\"?")).toList();
    assertThat(rings).as(output).hasSize(20);
    assertThat(rings.subList(0, 10)).isEqualTo(rings.subList(10, 20));
  }

  private static Service composed() throws Exception {
    Map<String, Map<String, Map<String, Object>>> file =
        new Yaml().load(Files.readString(Path.of("docker", "compose.yaml")));
    Map<String, Object> service = file.get("services").get("neo4j");
    return new ObjectMapper()
        .convertValue(
            Map.of("ports", service.get("ports"), "environment", service.get("environment")),
            Service.class);
  }
}
