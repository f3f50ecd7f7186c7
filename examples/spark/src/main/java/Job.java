import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;

/** What a job's file asks for. {@code options} is a Cypher map. */
record Job(
    String pattern,
    String options,
    List<String> servers,
    String database,
    int shards,
    String output) {
  private static final List<String> KEYS =
      List.of("pattern", "options", "servers", "database", "shards", "output");

  /** A fault that whoever runs the job can mend. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failure(String message) {
      super(message);
    }
  }

  static Job read(Path file) {
    Properties given = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      given.load(reader);
    } catch (IOException | IllegalArgumentException failure) {
      throw new Failure("Cannot read the job's file " + file + ": " + failure);
    }
    for (String key : given.stringPropertyNames()) {
      if (!KEYS.contains(key)) {
        throw new Failure("Unknown key `" + key + "` in " + file + ". The keys are " + KEYS + ".");
      }
    }
    if (!required(given, "shards").matches("[1-9]\\d{0,3}")) {
      throw new Failure("`shards` must be a whole number from 1 to 9999.");
    }
    return new Job(
        required(given, "pattern"),
        given.getProperty("options", "{}"),
        List.of(required(given, "servers").split("[,\\s]+", -1)),
        given.getProperty("database", "neo4j").strip(),
        Integer.parseInt(required(given, "shards")),
        required(given, "output"));
  }

  static String user() {
    return System.getenv().getOrDefault("NEO4J_USERNAME", "neo4j");
  }

  static String password() {
    return System.getenv().getOrDefault("NEO4J_PASSWORD", "none");
  }

  private static String required(Properties given, String key) {
    if (given.getProperty(key, "").isBlank()) {
      throw new Failure("The job's file has no `" + key + "`.");
    }
    return given.getProperty(key).strip();
  }
}
