package example;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dge.DgeProcedures;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** Registers dge in an embedded database, and counts a triangle. */
public class Embedded {
  public static void main(String[] args) throws Exception {
    DatabaseManagementService service =
        new DatabaseManagementServiceBuilder(Files.createTempDirectory(Path.of("target"), "neo4j"))
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .build();
    try {
      GraphDatabaseAPI database = (GraphDatabaseAPI) service.database("neo4j");
      database
          .getDependencyResolver()
          .resolveDependency(GlobalProcedures.class)
          .registerProcedure(DgeProcedures.class);

      database.executeTransactionally("CREATE (a)-[:R]->()-[:R]->()-[:R]->(a)");
      Object count =
          database.executeTransactionally(
              "CALL dge.count('(a)--(b)--(c)--(a)')",
              Map.of(),
              result -> result.next().get("count"));
      System.out.println(count + " matches");
    } finally {
      service.shutdown();
    }
  }
}
