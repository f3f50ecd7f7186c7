package org.dge.support;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dge.DgeProcedures;
import org.neo4j.configuration.GraphDatabaseInternalSettings;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.configuration.helpers.SocketAddress;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilder;
import org.neo4j.harness.Neo4jBuilders;
import org.neo4j.server.configuration.ServerSettings;

/** A real Neo4j in this process, with the plugin. */
public final class TestDatabase implements AutoCloseable {
  private static TestDatabase shared;

  public final Neo4j neo4j;
  public final GraphDatabaseService service;

  public TestDatabase() {
    this(builder -> builder);
  }

  public TestDatabase(UnaryOperator<Neo4jBuilder> settings) {
    this.neo4j = settings.apply(builder().withDisabledServer()).build();
    this.service = neo4j.defaultDatabaseService();
  }

  /** One whose transactions may each hold only 8 MB. */
  public static TestDatabase shortOfMemory() {
    return new TestDatabase(
        builder -> builder.withConfig(GraphDatabaseSettings.memory_transaction_max_size, 8L << 20));
  }

  /** Listens on this machine only, and reports nothing. */
  public static Neo4jBuilder builder() {
    return Neo4jBuilders.newInProcessBuilder()
        .withProcedure(DgeProcedures.class)
        .withConfig(GraphDatabaseSettings.default_listen_address, new SocketAddress("127.0.0.1"))
        .withConfig(BoltConnector.listen_address, new SocketAddress("127.0.0.1", 0))
        .withConfig(GraphDatabaseInternalSettings.netty_server_shutdown_quiet_period, 0)
        .withConfig(GraphDatabaseSettings.udc_enabled, false)
        .withConfig(ServerSettings.allow_telemetry, false)
        .withConfig(GraphDatabaseSettings.preallocate_logical_logs, false);
  }

  /** The database that most tests share, emptied. */
  public static synchronized TestDatabase empty() {
    if (shared == null) {
      shared = new TestDatabase();
    }
    shared.clear();
    return shared;
  }

  public void clear() {
    run("MATCH (n) DETACH DELETE n");
  }

  public List<Map<String, Object>> run(String query) {
    return run(query, Map.of());
  }

  public List<Map<String, Object>> run(String query, Map<String, Object> parameters) {
    return service.executeTransactionally(query, parameters, result -> result.stream().toList());
  }

  /** The only value of the only row. */
  public Object value(String query, Map<String, Object> parameters) {
    return service.executeTransactionally(query, parameters, TestDatabase::only);
  }

  public long number(String query) {
    return (Long) value(query, Map.of());
  }

  public long count(Object pattern) {
    return count(pattern, Map.of());
  }

  public long count(Object pattern, Map<String, ?> config) {
    return (Long) value("CALL dge.count($pattern, $config)", arguments(pattern, config));
  }

  public static long count(Transaction transaction, Object pattern) {
    return (Long) only(transaction.execute("CALL dge.count($pattern)", Map.of("pattern", pattern)));
  }

  public List<Map<String, Object>> match(Object pattern, Map<String, ?> config) {
    return run("CALL dge.match($pattern, $config)", arguments(pattern, config));
  }

  public Map<String, Object> profile(Object pattern, Map<String, ?> config) {
    return run("CALL dge.profile($pattern, $config)", arguments(pattern, config)).get(0);
  }

  public static Map<String, Object> arguments(Object pattern, Map<String, ?> config) {
    Map<String, Object> arguments = new HashMap<>();
    arguments.put("pattern", pattern);
    arguments.put("config", config);
    return arguments;
  }

  public static Object only(Result result) {
    List<Map<String, Object>> rows = result.stream().toList();
    if (rows.size() != 1 || rows.get(0).size() != 1) {
      throw new AssertionError("Expected one value, but got " + rows);
    }
    return rows.get(0).values().iterator().next();
  }

  @Override
  public void close() {
    neo4j.close();
  }
}
