import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.map_from_arrays;

import java.io.IOException;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs one search as a Spark task for each shard, and writes the matches to Parquet. */
public final class ShardedMatch {
  /** Without a schema, the connector would run the search once more to guess one. */
  private static final String SCHEMA =
      "nodeKeys ARRAY<STRING>, nodeIds ARRAY<ARRAY<STRING>>, linkKeys ARRAY<STRING>, linkIds"
          + " ARRAY<ARRAY<STRING>>";

  private static final String QUERY =
      """
      WITH %s AS options
      CALL dge.match('%s', options {.*, %s}) YIELD mapping, relationships
      RETURN keys(mapping) AS nodeKeys, [key IN keys(mapping) | [] + mapping[key]] AS nodeIds,
        keys(relationships) AS linkKeys,
        [key IN keys(relationships) | [r IN [] + relationships[key] | elementId(r)]] AS linkIds\
      """;

  private ShardedMatch() {}

  public static void main(String[] args) throws IOException {
    try {
      if (args.length != 1) {
        throw new Job.Failure("Give the path of the job's file.");
      }
      run(Job.read(java.nio.file.Path.of(args[0])));
    } catch (Job.Failure failure) {
      System.err.println(failure.getMessage());
      System.exit(1);
    }
  }

  private static void run(Job job) throws IOException {
    DatabaseState state = DatabaseState.of(job, query(job, "shard: {index: 0, of: 1}, limit: 0"));
    try (SparkSession spark = start()) {
      Path output = new Path(job.output());
      FileSystem files = output.getFileSystem(spark.sparkContext().hadoopConfiguration());
      if (files.exists(output)) {
        throw new Job.Failure(output + " exists. Remove it, or name another `output`.");
      }
      // The output appears only once it is known to be whole.
      Path unchecked = output.suffix(".unchecked-" + UUID.randomUUID());
      try {
        IntStream.range(0, job.shards())
            .mapToObj(index -> shard(spark, job, index))
            .reduce(Dataset::union)
            .orElseThrow()
            .select(
                map_from_arrays(col("nodeKeys"), col("nodeIds")).as("nodes"),
                map_from_arrays(col("linkKeys"), col("linkIds")).as("relationships"))
            .write()
            .parquet(unchecked.toString());
        state.requireUnchanged(job);
        if (!files.rename(unchecked, output)) {
          throw new Job.Failure("Cannot create " + output + ".");
        }
      } finally {
        files.delete(unchecked, true);
      }
      System.out.println(
          "Wrote " + spark.read().parquet(job.output()).count() + " matches to " + output);
    }
  }

  /**
   * The connector's own partitions page with SKIP and LIMIT, which would repeat the search and
   * could lose rows.
   */
  private static Dataset<Row> shard(SparkSession spark, Job job, int index) {
    return spark
        .read()
        .format("org.neo4j.spark.DataSource")
        .schema(SCHEMA)
        .option("url", job.servers().get(index % job.servers().size()))
        .option("database", job.database())
        .option("authentication.basic.username", Job.user())
        .option("authentication.basic.password", Job.password())
        // The connector would start again in the middle of a task, and repeat rows. Spark discards
        // a failed task's.
        .option("transaction.retries", "0")
        .option("query", query(job, "shard: {index: " + index + ", of: " + job.shards() + "}"))
        .load();
  }

  private static String query(Job job, String moreOptions) {
    return QUERY.formatted(
        job.options(), job.pattern().replace("\\", "\\\\").replace("'", "\\'"), moreOptions);
  }

  /** Under spark-submit, the cluster's settings hold. */
  private static SparkSession start() {
    SparkConf settings = new SparkConf().setAppName("dge");
    if (!settings.contains("spark.master")) {
      settings
          .setMaster("local[*, 4]")
          .set("spark.driver.bindAddress", "127.0.0.1")
          .set("spark.driver.host", "127.0.0.1")
          .set("spark.ui.enabled", "false");
    }
    return SparkSession.builder().config(settings).getOrCreate();
  }
}
