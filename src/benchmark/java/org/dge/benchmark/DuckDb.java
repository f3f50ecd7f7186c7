package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A table of relationships in DuckDB, in memory and on one thread. */
final class DuckDb implements AutoCloseable {
  private static final String URL = "jdbc:duckdb:";

  private final Connection connection;
  private final Duration patience;

  DuckDb(Path table, Duration patience) throws SQLException, IOException {
    this(DriverManager.getDriver(URL), table, patience);
  }

  private DuckDb(Driver driver, Path table, Duration patience) throws SQLException, IOException {
    this.connection = driver.connect(URL, new java.util.Properties());
    this.patience = patience;
    int columns = Tables.rows(table).get(0).length;
    String names =
        columns == 5
            ? "'start_label', 'a', 'type', 'end_label', 'b'"
            : columns == 2
                ? "'source', 'target'"
                : columns == 3
                    ? "'source', 'target', 'moment'"
                    : "'source', 'target', 'amount', 'moment'";
    try (Statement statement = connection.createStatement()) {
      statement.execute(
          "SET threads = 1; SET memory_limit = '6GB'; SET temp_directory = ''; SET"
              + " autoinstall_known_extensions = false");
      statement.execute(
          "CREATE TABLE links AS FROM read_csv('"
              + table
              + "', header = true, names = ["
              + names
              + "])");
    }
  }

  /** The graph in the project's own DuckDB, and in the one whose jar the option names, if any. */
  static List<DuckDb> eachVersion(String graph, Arguments arguments, Duration patience)
      throws Exception {
    List<Driver> drivers = new ArrayList<>(List.of(DriverManager.getDriver(URL)));
    if (arguments.option("duckdb") != null) {
      java.net.URL[] jar = {Path.of(arguments.option("duckdb")).toUri().toURL()};
      drivers.add(
          new java.net.URLClassLoader(jar, ClassLoader.getPlatformClassLoader())
              .loadClass("org.duckdb.DuckDBDriver")
              .asSubclass(Driver.class)
              .getConstructor()
              .newInstance());
    }
    List<DuckDb> ducks = new ArrayList<>();
    for (Driver driver : drivers) {
      ducks.add(new DuckDb(driver, Tables.file(graph, arguments), patience));
      ducks.get(ducks.size() - 1).addTables(graph);
    }
    return ducks;
  }

  /** Makes the tables that the whole queries name. */
  private void addTables(String graph) throws SQLException {
    String ends = " AS SELECT rowid id, source a, target b";
    List<String> tables =
        switch (graph) {
          case "payments" -> List.of("paid" + ends + ", amount, moment AS \"day\" FROM links");
          case "messages" -> List.of("sent" + ends + ", moment AS \"second\" FROM links");
          case "flights" ->
              List.of("flew" + ends + ", amount AS \"minute\", moment AS delay FROM links");
          case "epinions" -> List.of("trusts" + ends + " FROM links");
          default ->
              Stream.concat(
                      Stream.of(
                              "knows is_part_of is_located_in likes reply_of has_tag has_type has_interest work_at study_at"
                                  .split(" ", -1))
                          .map(
                              type ->
                                  type
                                      + " AS SELECT rowid id, a, b FROM links WHERE type = upper('"
                                      + type
                                      + "')"),
                      Stream.of(
                          "friends AS SELECT id, a, b FROM knows UNION ALL SELECT id, b, a FROM"
                              + " knows"))
                  .toList();
        };
    try (Statement statement = connection.createStatement()) {
      for (String table : tables) {
        statement.execute("CREATE TABLE " + table);
      }
      statement.execute("ANALYZE");
    }
  }

  List<List<Long>> rows(String query) {
    return values(query).stream()
        .map(
            row ->
                row.stream().map(cell -> cell == null ? 0 : ((Number) cell).longValue()).toList())
        .toList();
  }

  List<List<Object>> values(String query) {
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout((int) patience.toSeconds());
      List<List<Object>> rows = new ArrayList<>();
      try (ResultSet result = statement.executeQuery(query)) {
        while (result.next()) {
          List<Object> row = new ArrayList<>();
          while (row.size() < result.getMetaData().getColumnCount()) {
            row.add(result.getObject(row.size() + 1));
          }
          rows.add(row);
        }
      }
      return rows;
    } catch (SQLException failure) {
      throw new IllegalStateException(failure.getMessage(), failure);
    }
  }

  /** The milliseconds for these rows, or why there are none. */
  Object time(String query, Object expected) {
    try {
      return Measure.typicalUnlessSlow(() -> Measure.expect(rows(query), expected, query));
    } catch (IllegalStateException failure) {
      if (failure.getMessage().contains("Out of Memory")) {
        return "out of memory";
      }
      if (!failure.getMessage().contains("INTERRUPT")) {
        throw failure;
      }
      return "over " + Measure.cell(patience.toMillis());
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
