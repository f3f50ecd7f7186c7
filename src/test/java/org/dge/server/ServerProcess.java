package org.dge.server;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.io.FileUtils;
import org.dge.support.Eventually;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Session;
import org.neo4j.driver.exceptions.Neo4jException;

/** A Neo4j server in a process of its own, with the jar in its {@code plugins} folder. */
public final class ServerProcess implements AutoCloseable {
  public static final String LTS = System.getProperty("neo4j.version");
  public static final String CURRENT = System.getProperty("neo4j.current.version");

  /** A release between the two, whose internals differ from both. */
  static final String BETWEEN = "2025.03.0";

  public static final String VECTOR_FLAG = "--add-modules=jdk.incubator.vector";

  public final Path home;
  public final List<String> jvmFlags =
      new ArrayList<>(List.of("-Xmx1g", "-XX:TieredStopAtLevel=1"));
  public final List<String> settings =
      new ArrayList<>(
          List.of(
              "server.default_listen_address=127.0.0.1",
              "server.http.enabled=false",
              "server.memory.pagecache.size=128m",
              "db.tx_log.preallocate=false",
              "dbms.security.auth_enabled=false"));
  Path plugins;
  String uri;
  public Driver driver;

  private final String version;
  private Process process;

  public ServerProcess(String version) throws IOException {
    this.version = version;
    this.home = Files.createTempDirectory(Files.createDirectories(Tools.WORK), "server");
    this.plugins = home.resolve("plugins");
    install(Path.of("target", "dge.jar"));
  }

  void install(Path jar) throws IOException {
    FileUtils.copyFileToDirectory(jar.toFile(), plugins.toFile());
  }

  public ServerProcess start() throws IOException, InterruptedException {
    boolean lts = version.equals(LTS);
    List<String> command = new ArrayList<>(List.of(lts ? Tools.JAVA : Tools.java25()));
    command.addAll(jvmFlags);
    // Neo4j's start script puts the plugins first, too.
    command.addAll(
        List.of(
            "-cp",
            plugins
                + File.separator
                + "*"
                + File.pathSeparator
                + Tools.classPath(
                    (version.equals(BETWEEN) ? "org.neo4j:neo4j:" : "org.neo4j.test:neo4j-harness:")
                        + version)));
    command.add(lts ? "org.neo4j.server.CommunityEntryPoint" : "org.neo4j.server.Neo4jCommunity");
    command.addAll(List.of("--home-dir=" + home, "--config-dir=" + configure()));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("console.log").toFile())
            .start();
    driver =
        GraphDatabase.driver(
            uri, AuthTokens.none(), Config.builder().withLogging(Logging.none()).build());
    Eventually.holds("the server in " + home + " answers", this::answers);
    return this;
  }

  public List<Record> run(String query) {
    return run(query, Map.of());
  }

  List<Record> run(String query, Map<String, Object> parameters) {
    try (Session session = driver.session()) {
      return session.run(query, parameters).list();
    }
  }

  long number(String query) {
    return run(query).get(0).get(0).asLong();
  }

  /** Shuts down cleanly, so that the store can be copied. */
  void stop() {
    driver.close();
    process.destroy();
    process.onExit().orTimeout(2, TimeUnit.MINUTES).join();
  }

  @Override
  public void close() {
    if (process != null) {
      driver.close();
      process.destroyForcibly().onExit().join();
    }
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  private Path configure() throws IOException {
    uri = "bolt://127.0.0.1:" + freePort();
    List<String> quiet =
        new ArrayList<>(
            List.of(
                "server.bolt.listen_address=" + uri.substring("bolt://".length()),
                "dbms.usage_report.enabled=false",
                "client.allow_telemetry=false"));
    if (!version.equals(LTS) && !version.equals(BETWEEN)) {
      quiet.addAll(
          List.of("dbms.fleet_manager.enabled=false", "server.fleet_discovery.enabled=false"));
    }
    quiet.removeAll(settings);
    quiet.addAll(settings);
    Path folder = Files.createDirectories(home.resolve("conf"));
    Files.write(folder.resolve("neo4j.conf"), quiet);
    return folder;
  }

  private boolean answers() {
    if (!process.isAlive()) {
      throw new AssertionError("The server stopped. See the logs in " + home);
    }
    try {
      return number("RETURN 1") == 1;
    } catch (Neo4jException starting) {
      LockSupport.parkNanos(200_000_000);
      return false;
    }
  }
}
