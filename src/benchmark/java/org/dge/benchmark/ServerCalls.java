package org.dge.benchmark;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.dge.benchmark.Contestant.Outcome;
import org.dge.server.ServerProcess;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.neo4j.driver.Session;

/** One of the paper's graphs in a server of its own, which has {@code target/dge.jar}. */
final class ServerCalls implements AutoCloseable {
  private static final String TIMED_CALLS =
      """
      UNWIND $patterns AS pattern
      WITH pattern, datetime.realtime() AS started
      CALL dge.count(pattern, {limit: $limit}) YIELD count
      RETURN duration.inSeconds(started, datetime.realtime()).nanoseconds AS nanos, count
      """;

  private final ServerProcess server;
  private final Session session;

  ServerCalls(GraphFile graph) throws IOException, InterruptedException {
    this.server = new ServerProcess(ServerProcess.LTS);
    BulkImport.write(graph, server.home.toAbsolutePath());
    server.jvmFlags.clear();
    server.jvmFlags.addAll(
        List.of("-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch", ServerProcess.VECTOR_FLAG));
    this.session = server.start().driver.session();
  }

  /** Each call by the server's clock, so without the network, as the peers are timed. */
  List<Outcome> inOneQuery(List<GraphFile> queries) {
    List<String> patterns = queries.stream().map(GraphFile::toPattern).toList();
    return session
        .run(TIMED_CALLS, Map.of("patterns", patterns, "limit", SharedData.CAP))
        .list(row -> new Outcome(row.get("nanos").asLong() / 1e6, row.get("count").asLong()));
  }

  @Override
  public void close() {
    session.close();
    server.close();
  }
}
