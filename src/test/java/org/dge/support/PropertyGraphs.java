package org.dge.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads the two property graphs of the shared data. */
public final class PropertyGraphs {
  /** A comma that is not between quotes. */
  private static final String SEPARATOR = ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";

  private PropertyGraphs() {}

  public static void loadAirRoutes(TestDatabase database) {
    Path folder = SharedData.FOLDER.resolve("air-routes");
    database.run("CREATE INDEX FOR (a:airport) ON (a.code)");
    database.run("CREATE INDEX FOR (p:Place) ON (p.`~id`)");
    database.run("CALL db.awaitIndexes()");
    database.run(
        "UNWIND $rows AS row CREATE (p:Place:$(row.`~label`)) SET p = row",
        Map.of("rows", read(folder.resolve("air-routes-latest-nodes.csv"))));
    database.run(
        """
        UNWIND $rows AS row
        MATCH (a:Place {`~id`: row.`~from`}), (b:Place {`~id`: row.`~to`})
        CREATE (a)-[:$(row.`~label`) {dist: row.dist}]->(b)
        """,
        Map.of("rows", read(folder.resolve("air-routes-latest-edges.csv"))));
    database.run("CALL db.prepareForReplanning()");
  }

  public static void loadCelegans(TestDatabase database) {
    database.run(
        """
        UNWIND $rows AS row
        MERGE (a:Cell {name: row.Source}) MERGE (b:Cell {name: row.Target})
        CREATE (a)-[:$(row.Type) {weight: toInteger(row.Weight)}]->(b)
        """,
        Map.of("rows", celegansLinks()));
  }

  public static List<Map<String, Object>> celegansLinks() {
    return read(SharedData.FOLDER.resolve("celegans").resolve("herm_full_edgelist.csv"));
  }

  private static List<Map<String, Object>> read(Path file) {
    List<String> lines = SharedData.lines(file);
    String[] header = lines.get(0).split(",", -1);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] fields = line.split(SEPARATOR, -1);
      Map<String, Object> row = new HashMap<>();
      for (int i = 0; i < fields.length; i++) {
        String text = fields[i].replace("\"", "").strip();
        if (!text.isEmpty()) {
          row.put(
              header[i].replaceFirst(":.*", ""),
              header[i].endsWith(":int")
                  ? (Object) Long.valueOf(text)
                  : header[i].endsWith(":double") ? (Object) Double.valueOf(text) : text);
        }
      }
      rows.add(row);
    }
    return rows;
  }
}
