import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;

/**
 * Feeds payments from a CSV file to Neo4j in batches, and prints each ring as it closes. Run with
 * the Neo4j Java driver on the class path: {@code java -cp ... Alerts.java payments.csv}.
 */
public class Alerts {
  private static final int BATCH_SIZE = 4;
  private static final List<String> HEADER = List.of("from", "to", "amount", "on");

  private static final String WRITE =
      """
      UNWIND $payments AS row
      MERGE (a:Account {name: row.from})
      MERGE (b:Account {name: row.to})
      CREATE (a)-[p:PAID {amount: row.amount, on: row.on}]->(b)
      RETURN elementId(p)
      """;

  private static final String CHECK =
      """
      CALL dge.match('
        ring = (a:Account)-[p:PAID]->{3,6}(a)
        WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on
          AND 0.95 * p[i - 1].amount <= p[i].amount < p[i - 1].amount)',
        {touching: $arrived, strict: true, timeout: 10000})
      YIELD paths
      RETURN [n IN nodes(paths.ring) | n.name] AS ring ORDER BY ring
      """;

  public static void main(String[] args) throws IOException {
    List<Map<String, Object>> payments = read(Path.of(args.length > 0 ? args[0] : "payments.csv"));
    Map<String, String> env = System.getenv();
    try (Driver driver =
        GraphDatabase.driver(
            env.getOrDefault("NEO4J_URI", "bolt://127.0.0.1:7687"),
            AuthTokens.basic("neo4j", env.getOrDefault("NEO4J_PASSWORD", "")),
            Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build())) {
      for (int first = 0; first < payments.size(); first += BATCH_SIZE) {
        int end = Math.min(payments.size(), first + BATCH_SIZE);
        List<String> arrived =
            column(driver, WRITE, Map.of("payments", payments.subList(first, end)));
        // A check after the commit also sees the rings that close together with other writers.
        // Nothing deletes payments here. Where something does, Neo4j reuses their element ids.
        for (String ring : column(driver, CHECK, Map.of("arrived", arrived))) {
          System.out.println("Payments " + (first + 1) + " to " + end + " close the ring " + ring);
        }
      }
    }
  }

  private static List<String> column(Driver driver, String query, Map<String, Object> parameters) {
    return driver.executableQuery(query).withParameters(parameters).execute().records().stream()
        .map(row -> row.get(0).asObject().toString())
        .toList();
  }

  /** Reads the whole file first, so that a bad line is found before anything is written. */
  private static List<Map<String, Object>> read(Path file) throws IOException {
    List<String> lines = Files.readString(file).replace("\uFEFF", "").lines().toList();
    if (lines.isEmpty() || !fields(lines.get(0)).equals(HEADER)) {
      throw new IOException(file + " must begin with the line " + String.join(",", HEADER));
    }
    List<Map<String, Object>> payments = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      try {
        if (!lines.get(line).isBlank()) {
          payments.add(payment(fields(lines.get(line))));
        }
      } catch (IllegalArgumentException | DateTimeException fault) {
        throw new IOException(
            "Line " + (line + 1) + " of " + file + " is not like A1,A2,99.50,2026-12-01", fault);
      }
    }
    return payments;
  }

  private static Map<String, Object> payment(List<String> fields) {
    if (fields.size() != HEADER.size() || fields.contains("")) {
      throw new IllegalArgumentException("It needs four values, with no comma in any.");
    }
    return Map.of(
        "from", fields.get(0),
        "to", fields.get(1),
        "amount", new BigDecimal(fields.get(2)).doubleValue(),
        "on", LocalDate.parse(fields.get(3)));
  }

  private static List<String> fields(String line) {
    return List.of(line.split(",", -1)).stream()
        .map(field -> field.strip().replaceAll("^\"(.*)\"$", "$1"))
        .toList();
  }
}
