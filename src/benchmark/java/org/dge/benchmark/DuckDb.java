package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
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
  private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");
  private final Duration patience;

  DuckDb(Path table, Duration patience) throws SQLException, IOException {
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

  /** Makes the tables that the whole queries name. */
  void addTables(String graph) throws SQLException {
    List<String> tables =
        switch (graph) {
          case "payments" ->
              List.of("paid AS SELECT source a, target b, amount, moment AS \"day\" FROM links");
          case "messages" ->
              List.of(
                  "sent AS SELECT rowid id, source a, target b, moment AS \"second\" FROM links");
          case "epinions" -> List.of("trusts AS SELECT source a, target b FROM links");
          default ->
              Stream.concat(
                      Stream.of(
                              "knows",
                              "is_part_of",
                              "is_located_in",
                              "likes",
                              "reply_of",
                              "has_tag",
                              "has_type",
                              "has_interest")
                          .map(
                              type ->
                                  type
                                      + " AS SELECT rowid id, a, b FROM links WHERE type = upper('"
                                      + type
                                      + "')"),
                      Stream.of(
                          "friends AS SELECT a, b FROM knows UNION ALL SELECT b, a FROM knows"))
                  .toList();
        };
    try (Statement statement = connection.createStatement()) {
      for (String table : tables) {
        statement.execute("CREATE TABLE " + table);
      }
    }
  }

  List<List<Long>> rows(String query) {
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout((int) patience.toSeconds());
      List<List<Long>> rows = new ArrayList<>();
      try (ResultSet result = statement.executeQuery(query)) {
        while (result.next()) {
          List<Long> row = new ArrayList<>();
          while (row.size() < result.getMetaData().getColumnCount()) {
            row.add(result.getLong(row.size() + 1));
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
