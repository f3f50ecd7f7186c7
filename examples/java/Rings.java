import java.util.List;
import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;

/** Run with the Neo4j Java driver on the class path: {@code java -cp ... Rings.java}. */
public class Rings {
  public static void main(String[] args) {
    Map<String, String> env = System.getenv();
    Object text = "(a)-[:PAID]->(b)-[:PAID]->(c)-[:PAID]->(a)";
    Object map =
        Map.of(
            "nodes", List.of(Map.of("id", "a"), Map.of("id", "b"), Map.of("id", "c")),
            "relationships", List.of(paid("a", "b"), paid("b", "c"), paid("c", "a")));

    try (Driver driver =
        GraphDatabase.driver(
            env.getOrDefault("NEO4J_URI", "bolt://127.0.0.1:7687"),
            AuthTokens.basic("neo4j", env.getOrDefault("NEO4J_PASSWORD", "")))) {
      for (Object pattern : List.of(text, map)) {
        driver
            .executableQuery(
                "CALL dge.match($pattern, $options) YIELD nodes RETURN nodes.a.name AS name")
            .withParameters(
                Map.of("pattern", pattern, "options", Map.of("distinct", true, "limit", 10)))
            .execute()
            .records()
            .forEach(row -> System.out.println("A ring through " + row.get("name").asString()));
      }
    }
  }

  private static Map<String, Object> paid(String start, String end) {
    return Map.of("start", start, "end", end, "type", "PAID");
  }
}
