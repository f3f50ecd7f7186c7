package org.dge.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A table of relationships in DuckDB, in memory and on one thread. */
final class DuckDb implements AutoCloseable {
  private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");
  private final Duration patience;

  DuckDb(Path table, Duration patience) throws SQLException, IOException {
    this.patience = patience;
    String names =
        Tables.rows(table).get(0).length == 3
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

  /** The milliseconds for a count, or why there are none. */
  Object time(String query, long expected) {
    try {
      return Measure.typicalUnlessSlow(() -> Measure.expect(count(query), expected, query));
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

  private long count(String query) {
    try (Statement statement = connection.createStatement()) {
      statement.setQueryTimeout((int) patience.toSeconds());
      try (ResultSet result = statement.executeQuery(query)) {
        result.next();
        return result.getLong(1);
      }
    } catch (SQLException failure) {
      throw new IllegalStateException(failure.getMessage(), failure);
    }
  }
}
