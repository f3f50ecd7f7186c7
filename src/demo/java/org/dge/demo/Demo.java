package org.dge.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.dge.support.CypherScript;
import org.dge.support.TestDatabase;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.configuration.connectors.HttpConnector;
import org.neo4j.configuration.helpers.SocketAddress;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;

/**
 * Starts Neo4j with the plugin and the sample graph, and runs a match or the alerts example over
 * Bolt.
 */
public final class Demo {
  private static final String HOST = "127.0.0.1";

  private Demo() {}

  public static void main(String[] args) throws InterruptedException, IOException {
    boolean alerts = List.of(args).equals(List.of("--alerts"));
    boolean browser = List.of(args).equals(List.of("--browser"));
    if (!browser && !alerts && args.length > 0) {
      System.err.println("Give --browser, --alerts or no option.");
      System.exit(2);
    }
    Neo4j neo4j =
        (browser
                ? withBrowser(TestDatabase.builder())
                : TestDatabase.builder().withDisabledServer())
            .build();
    Runtime.getRuntime().addShutdownHook(new Thread(neo4j::close));
    findRings(neo4j);
    if (alerts) {
      System.exit(runAlerts(neo4j));
    }
    if (browser) {
      System.out.println(
          "\nNeo4j Browser is at http://"
              + HOST
              + ":"
              + neo4j.httpURI().getPort()
              + "/browser/ (press Connect, with no password). Stop with Ctrl-C.");
      new CountDownLatch(1).await();
    }
    System.exit(0);
  }

  private static void findRings(Neo4j neo4j) {
    try (Driver driver =
            GraphDatabase.driver(
                neo4j.boltURI(),
                Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build());
        Session session = driver.session()) {
      CypherScript.read(CypherScript.SAMPLE_GRAPH)
          .forEach(statement -> session.run(statement.text()).consume());
      String query = CypherScript.read(Path.of("cypher", "1-payment-ring.cypher")).get(0).text();
      System.out.println(query + "\n");
      session.run(query).forEachRemaining(row -> System.out.println(row.asMap()));
    }
  }

  private static int runAlerts(Neo4j neo4j) throws InterruptedException, IOException {
    Path example = Path.of("examples", "alerts");
    ProcessBuilder program =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            example.resolve("Alerts.java").toString(),
            example.resolve("payments.csv").toString());
    program.environment().put("NEO4J_URI", neo4j.boltURI().toString());
    System.out.println();
    return program.inheritIO().start().waitFor();
  }

  private static Neo4jBuilder withBrowser(Neo4jBuilder builder) {
    return builder
        .withConfig(
            HttpConnector.listen_address,
            new SocketAddress(HOST, freeOrAny(HttpConnector.DEFAULT_PORT)))
        .withConfig(
            BoltConnector.listen_address,
            new SocketAddress(HOST, freeOrAny(BoltConnector.DEFAULT_PORT)))
        .withConfig(HttpConnector.advertised_address, new SocketAddress(HOST, 0))
        .withConfig(BoltConnector.advertised_address, new SocketAddress(HOST, 0));
  }

  private static int freeOrAny(int port) {
    try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    } catch (IOException taken) {
      return 0;
    }
  }
}
