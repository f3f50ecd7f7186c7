import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.exceptions.Neo4jException;

/**
 * The state that all of a job's servers are in. A bookmark names a database and its last
 * transaction, so if all agree before and after the job, every shard has read that state.
 */
record DatabaseState(Set<String> bookmark) {
  /** {@code probe} runs on each server, so that a faulty pattern fails before Spark starts. */
  static DatabaseState of(Job job, String probe) {
    Map<String, Set<String>> bookmarks = new LinkedHashMap<>();
    job.servers().forEach(server -> bookmarks.put(server, bookmark(server, job.database(), probe)));
    if (Set.copyOf(bookmarks.values()).size() > 1) {
      throw new Job.Failure(
          "The servers hold different states of the database, so their shards would not add up."
              + " Their bookmarks are "
              + bookmarks
              + ". Pause writes, let every server catch up, and run the job again.");
    }
    return new DatabaseState(bookmarks.get(job.servers().get(0)));
  }

  void requireUnchanged(Job job) {
    if (!equals(of(job, "RETURN 1"))) {
      throw new Job.Failure(
          "The database changed while the job ran, so its shards may not add up. Pause writes, or"
              + " use a copy, and run the job again.");
    }
  }

  private static Set<String> bookmark(String server, String database, String query) {
    try (Driver driver =
            GraphDatabase.driver(
                server,
                AuthTokens.basic(Job.user(), Job.password()),
                Config.builder().withLogging(Logging.none()).build());
        Session session =
            driver.session(
                SessionConfig.builder()
                    .withDatabase(database)
                    .withDefaultAccessMode(AccessMode.READ)
                    .build())) {
      session.run(query).consume();
      return session.lastBookmark().values();
    } catch (Neo4jException | IllegalArgumentException failure) {
      throw new Job.Failure(server + ": " + failure.getMessage());
    }
  }
}
