package org.dge.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.dge.support.CypherScript;
import org.dge.support.Examples;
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

/** Starts Neo4j with the plugin and runs a match on the sample graph, or an example, over Bolt. */
public final class Demo {
  private static final String HOST = "127.0.0.1";

  private static final List<String> OPTIONS = List.of("--browser", "--alerts", "--laundering");

  private Demo() {}

  public static void main(String[] args) throws InterruptedException, IOException {
    List<String> options = List.of(args);
    boolean browser = options.contains("--browser");
    boolean alerts = options.contains("--alerts");
    boolean laundering = options.contains("--laundering");
    if (!OPTIONS.containsAll(options) || (alerts && laundering)) {
      System.err.println("The options are --browser, and one of --alerts and --laundering.");
      System.exit(2);
    }
    Neo4j neo4j =
        (browser
                ? withBrowser(TestDatabase.builder())
                : TestDatabase.builder().withDisabledServer())
            .build();
    Runtime.getRuntime().addShutdownHook(new Thread(neo4j::close));
    if (laundering) {
      run(neo4j, "examples/laundering/Laundering.java");
    } else {
      findRings(neo4j);
    }
    if (alerts) {
      System.out.println();
      run(neo4j, "examples/alerts/Alerts.java", "examples/alerts/payments.csv");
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
      String query =
          CypherScript.read(Path.of("cypher", "rings", "payment-ring.cypher")).get(0).text();
      System.out.println(query + "\n");
      session.run(query).forEachRemaining(row -> System.out.println(row.asMap()));
    }
  }

  private static void run(Neo4j neo4j, String... example) throws InterruptedException, IOException {
    int status = Examples.program(neo4j, example).inheritIO().start().waitFor();
    if (status != 0) {
      System.exit(status);
    }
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
