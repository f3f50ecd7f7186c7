package org.dge.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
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
}
