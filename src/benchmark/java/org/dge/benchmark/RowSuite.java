package org.dge.benchmark;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dge.support.GraphFile;
import org.dge.support.SharedData;
import org.dge.support.TestDatabase;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** The rate of {@code mapping} rows, against a procedure that does nothing but yield such maps. */
public final class RowSuite {
  private static final long ROWS = 1_000_000;
  private static final int WIDTH = 16;

  public record Row(Map<String, Object> mapping) {}

  @Procedure("benchmark.maps")
  public Stream<Row> maps(@Name("rows") long rows) {
    Map<String, Object> mapping = new HashMap<>();
    for (int key = 0; key < WIDTH; key++) {
      mapping.put("n" + key, "4:00000000-0000-0000-0000-000000000000:" + key);
    }
    return LongStream.range(0, rows).mapToObj(row -> new Row(mapping));
  }

  static void run(Arguments arguments) {
    try (TestDatabase database =
        new TestDatabase(builder -> builder.withProcedure(RowSuite.class))) {
      GraphFile.read(SharedData.graphFile("yeast")).loadInto(database.service);
      String pattern =
          SharedData.cases("yeast").stream()
              .filter(
                  one ->
                      one.query().labels().length == WIDTH
                          && one.exact() != null
                          && one.exact() >= ROWS)
              .findFirst()
              .orElseThrow()
              .query()
              .toPattern();
      Measure.header("Reader", "Only maps, rows/s", "dge.match, rows/s", "Percent");
      for (String reader : new String[] {"RETURN count(mapping.n0)", "RETURN mapping"}) {
        double plain =
            rate(database, "CALL benchmark.maps($rows) YIELD mapping " + reader, pattern);
        double ours =
            rate(
                database,
                "CALL dge.match($pattern, {limit: $rows}) YIELD mapping " + reader,
                pattern);
        Measure.row(reader, plain, ours, 100 * ours / plain);
      }
    }
  }

  private static double rate(TestDatabase database, String query, String pattern) {
    Runnable work =
        () ->
            database.service.executeTransactionally(
                query, Map.of("rows", ROWS, "pattern", pattern), result -> result.stream().count());
    Measure.warmUp(Duration.ofSeconds(3), work);
    return ROWS * 1000 / Measure.medianMillis(5, work);
  }
}
