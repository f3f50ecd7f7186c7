package org.dge.internal.store.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.monitoring.Monitors;

class ChangeLogTest {
  @Test
  void aCommitThatTheLogMissedCausesARebuild() {
    TestDatabase database = TestDatabase.empty();
    database.count("(a)-[:R]->(b)");
    GraphDatabaseAPI service = (GraphDatabaseAPI) database.service;
    Monitors monitors = service.getDependencyResolver().resolveDependency(Monitors.class);
    ChangeLog log = ServerState.of(service).log;
    monitors.removeMonitorListener(log);
    database.run("CREATE ()-[:R]->()");
    monitors.addMonitorListener(log);
    database.run("CREATE ()-[:R]->()");
    assertThat(database.profile("(a)-[:R]->(b)", Map.of()))
        .containsEntry("snapshot", "built")
        .containsEntry("count", 2L);
  }

  @Test
  void commitsThatChangeNothingLeaveTheLogItsRoom() {
    TestDatabase database = TestDatabase.empty();
    database.run("CREATE (:N)-[:R]->()");
    database.count("(a)-[:R]->(b)");
    String id = (String) database.value("MATCH (n:N) RETURN elementId(n)", Map.of());
    for (int commit = 0; commit < 70_000; commit++) {
      try (Transaction transaction = database.service.beginTx()) {
        transaction.getNodeByElementId(id).setProperty("k", 1);
        transaction.getNodeByElementId(id).removeProperty("k");
        transaction.commit();
      }
    }
    database.count("(a)-[:R]->(b)");
    database.run("CREATE ()-[:R]->()");
    assertThat(database.profile("(a)-[:R]->(b)", Map.of())).containsEntry("snapshot", "refreshed");
  }

  @Test
  void appendIndexesThatAreNotTransactionIdsCauseARebuild() {
    try (TestDatabase database = new TestDatabase()) {
      database.run("CREATE ()-[:R]->()");
      ((GraphDatabaseAPI) database.service)
          .getDependencyResolver()
          .resolveDependency(org.neo4j.storageengine.AppendIndexProvider.class)
          .nextAppendIndex();
      database.count("(a)-[:R]->(b)");
      // The log now has each commit under the id of the next.
      database.run("CREATE ()-[:R]->()");
      database.count("(a)-[:R]->(b)");
      database.run("CREATE ()-[:R]->()");
      assertThat(database.profile("(a)-[:R]->(b)", Map.of()))
          .containsEntry("snapshot", "built")
          .containsEntry("count", 3L);
    }
  }
}
