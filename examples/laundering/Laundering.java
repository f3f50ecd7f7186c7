import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.neo4j.driver.AuthTokens;
import org.neo4j.driver.Config;
import org.neo4j.driver.Driver;
import org.neo4j.driver.GraphDatabase;
import org.neo4j.driver.Logging;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;

/**
 * Plants laundering shapes in generated payments, and finds them again: on arrival, and in the
 * whole history. Run with the Neo4j Java driver on the class path, against an empty database:
 * {@code java -cp ... Laundering.java}.
 */
public class Laundering {
  private static final int WINDOW_DAYS = 7;
  private static final int LARGE = 5000;
  private static final String WINDOW = "duration({days: " + WINDOW_DAYS + "})";

  /** A pattern gives the narrowest shape that counts, and {@code by} gathers the wider ones. */
  record Rule(String name, String pattern, Object by) {}

  private static final Rule RING =
      new Rule(
          "ring",
          """
          (a)-[p:PAID WHERE p.amount >= %d]->{3,6}(a)
          WHERE all(i IN range(1, size(p) - 1) WHERE p[i - 1].on < p[i].on)
            AND p[-1].on <= p[0].on + %s\
          """
              .formatted(LARGE, WINDOW),
          "relationships");

  private static final Rule FAN_IN =
      new Rule(
          "fan-in",
          arms(
              5,
              "(x#)-[p#:PAID]->(hub)",
              "p#.amount >= LARGE AND p0.on <= p#.on <= p0.on + WINDOW"),
          List.of("hub"));

  private static final Rule FAN_OUT =
      new Rule(
          "fan-out",
          arms(
              5,
              "(hub)-[p#:PAID]->(x#)",
              "p#.amount >= LARGE AND p0.on <= p#.on <= p0.on + WINDOW"),
          List.of("hub"));

  private static final Rule SCATTER_GATHER =
      new Rule(
          "scatter-gather",
          arms(
              3,
              "(source)-[p#:PAID]->(x#)-[q#:PAID]->(sink)",
              "p#.amount >= LARGE AND q#.amount >= LARGE"
                  + " AND p0.on <= p#.on < q#.on <= p0.on + WINDOW"),
          List.of("source", "sink"));

  private static final List<Rule> RULES = List.of(RING, FAN_IN, FAN_OUT, SCATTER_GATHER);

  private static final String WRITE =
      """
      UNWIND $payments AS row
      MERGE (a:Account {name: row.from})
      MERGE (b:Account {name: row.to})
      CREATE (a)-[:PAID {ref: row.ref, amount: row.amount, on: row.on}]->(b)
      """;

  private static final String CASES =
      """
      CALL dge.subgraphs($pattern, {by: $by, strict: true, timeout: 60000})
      YIELD nodes, relationships
      RETURN [p IN relationships | p.ref] AS refs, size(nodes) AS accounts,
        reduce(sum = 0, p IN relationships | sum + p.amount) AS amount
      """;

  /** The batch is found by its own keys, since the window's deletions free element ids. */
  private static final String ALERTS =
      """
      MATCH ()-[p:PAID]->() WHERE p.ref IN $refs
      WITH collect(p) AS arrived
      CALL dge.subgraphs($pattern, {by: $by, touching: arrived, strict: true, timeout: 60000})
      YIELD relationships
      RETURN [p IN relationships | p.ref] AS refs
      """;

  /** Each feature reads only the days before its payment. */
  private static final String FEATURES =
      """
      MATCH (a)-[p:PAID]->(b)
      RETURN p.ref AS ref,
        COUNT { (b)<-[q:PAID]-() WHERE p.on - WINDOW <= q.on < p.on AND q.amount >= LARGE } AS toPayee,
        COUNT { (a)-[q:PAID]->() WHERE p.on - WINDOW <= q.on < p.on AND q.amount >= LARGE } AS fromPayer,
        COUNT { (b)-[q:PAID WHERE p.on - WINDOW <= q.on < p.on]->{2,5}(a) } AS ringsClosed
      """;

  record Case(Rule rule, Set<Long> refs, int accounts, long amount) {}

  private final Driver driver;
  private final Bank bank = new Bank();

  private Laundering(Driver driver) {
    this.driver = driver;
  }

  public static void main(String[] args) {
    Map<String, String> env = System.getenv();
    try (Driver driver =
        GraphDatabase.driver(
            env.getOrDefault("NEO4J_URI", "bolt://127.0.0.1:7687"),
            AuthTokens.basic("neo4j", env.getOrDefault("NEO4J_PASSWORD", "")),
            Config.builder().withLogging(Logging.none()).withTelemetryDisabled(true).build())) {
      Laundering example = new Laundering(driver);
      example.prepare();
      example.checkOnArrival();
      example.openCases();
      example.computeFeatures();
    }
  }

  private void prepare() {
    if (!run("MATCH (n) RETURN n LIMIT 1", Map.of()).isEmpty()) {
      throw new IllegalStateException(
          "The example deletes payments, so it needs an empty database.");
    }
    run("CREATE INDEX account_name IF NOT EXISTS FOR (a:Account) ON (a.name)", Map.of());
    run("CREATE INDEX payment_ref IF NOT EXISTS FOR ()-[p:PAID]-() ON (p.ref)", Map.of());
    run("CALL db.awaitIndexes()", Map.of());
    print("%,d payments, with %d planted shapes.", bank.payments.size(), bank.planted.size());
  }

  /** Writes one day after another, and keeps only the days that a rule can still use. */
  private void checkOnArrival() {
    List<Case> alerts = new ArrayList<>();
    for (int day = 0; day < Bank.DAYS; day++) {
      LocalDate today = Bank.START.plusDays(day);
      List<Map<String, Object>> batch =
          bank.payments.stream().filter(payment -> payment.get("on").equals(today)).toList();
      List<Object> refs = batch.stream().map(payment -> payment.get("ref")).toList();
      run(WRITE, Map.of("payments", batch));
      for (Rule rule : RULES) {
        run(ALERTS, Map.of("pattern", rule.pattern, "by", rule.by, "refs", refs))
            .forEach(row -> alerts.add(new Case(rule, refs(row), 0, 0)));
      }
      run(
          "MATCH ()-[p:PAID]->() WHERE p.on <= $old DELETE p",
          Map.of("old", today.minusDays(WINDOW_DAYS)));
    }
    print("%nOn arrival, with a window of %d days:", WINDOW_DAYS);
    report(alerts, "alerts");
  }

  private void openCases() {
    run("MATCH ()-[p:PAID]->() DELETE p", Map.of());
    run(WRITE, Map.of("payments", bank.payments));
    List<Case> cases = new ArrayList<>();
    for (Rule rule : RULES) {
      for (Record row : run(CASES, Map.of("pattern", rule.pattern, "by", rule.by))) {
        cases.add(
            new Case(rule, refs(row), row.get("accounts").asInt(), row.get("amount").asLong()));
      }
    }
    print("%nIn the whole history:");
    report(cases, "cases");
    cases.sort((one, other) -> Long.compare(other.amount, one.amount));
    print("%nThe largest cases:");
    for (Case one : cases.subList(0, Math.min(3, cases.size()))) {
      print("  %-14s %,d among %d accounts", one.rule.name, one.amount, one.accounts);
    }
    print("%nTo draw the rings in Browser:");
    print(
        "CALL dge.subgraphs('%s', {by: 'relationships'}) YIELD nodes, relationships"
            + " RETURN nodes, relationships",
        RING.pattern.replaceAll("\\s+", " "));
  }

  private void computeFeatures() {
    Map<Boolean, List<Value>> rows =
        run("CALL dge.query($query)", Map.of("query", withLimits(FEATURES))).stream()
            .map(row -> row.get("value"))
            .collect(
                Collectors.partitioningBy(
                    row -> bank.plantedRefs.contains(row.get("ref").asLong())));
    print("%nFeatures as of each payment, as means over the planted and the other payments:");
    for (String feature : List.of("toPayee", "fromPayer", "ringsClosed")) {
      print(
          "  %-14s %.3f and %.3f",
          feature, mean(rows.get(true), feature), mean(rows.get(false), feature));
    }
  }

  /** A shape is found if one row of its own rule has all of its payments. */
  private void report(List<Case> rows, String word) {
    for (Rule rule : RULES) {
      List<Case> own = rows.stream().filter(row -> row.rule == rule).toList();
      List<Bank.Shape> shapes = bank.planted.stream().filter(shape -> shape.rule == rule).toList();
      print(
          "  %-14s %d of %d planted shapes found, in %d %s, %d of them with nothing planted",
          rule.name,
          shapes.stream()
              .filter(shape -> own.stream().anyMatch(row -> row.refs.containsAll(shape.refs)))
              .count(),
          shapes.size(),
          own.size(),
          word,
          own.stream().filter(row -> Collections.disjoint(row.refs, bank.plantedRefs)).count());
    }
  }

  /** So many copies of a path and its condition, with a number in place of each {@code #}. */
  private static String arms(int count, String path, String condition) {
    return copies(count, path, ", ") + " WHERE " + withLimits(copies(count, condition, " AND "));
  }

  private static String copies(int count, String text, String separator) {
    return IntStream.range(0, count)
        .mapToObj(number -> text.replace("#", Integer.toString(number)))
        .collect(Collectors.joining(separator));
  }

  private static String withLimits(String text) {
    return text.replace("LARGE", Integer.toString(LARGE)).replace("WINDOW", WINDOW);
  }

  private static Set<Long> refs(Record row) {
    return new HashSet<>(row.get("refs").asList(Value::asLong));
  }

  private static double mean(List<Value> rows, String feature) {
    return rows.stream().mapToLong(row -> row.get(feature).asLong()).average().orElse(0);
  }

  private List<Record> run(String query, Map<String, Object> parameters) {
    return driver.executableQuery(query).withParameters(parameters).execute().records();
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  /** Everyday payments, and among them five shapes of each kind, of different widths. */
  private static final class Bank {
    static final LocalDate START = LocalDate.of(2026, 1, 1);
    static final int DAYS = 60;
    private static final int ACCOUNTS = 2000;
    private static final int EVERYDAY_PAYMENTS = 12_000;

    record Shape(Rule rule, Set<Long> refs) {}

    final List<Map<String, Object>> payments = new ArrayList<>();
    final List<Shape> planted = new ArrayList<>();
    final Set<Long> plantedRefs = new HashSet<>();
    private final Random random = new Random(1);

    Bank() {
      while (payments.size() < EVERYDAY_PAYMENTS) {
        int[] pair = accounts(2);
        pay(
            pair[0],
            pair[1],
            Math.round(Math.exp(6 + 1.5 * random.nextGaussian())),
            random.nextInt(DAYS));
      }
      for (int number = 0; number < 5; number++) {
        plant(RING, 3 + number % 4);
        plant(FAN_IN, 5 + 2 * number);
        plant(FAN_OUT, 5 + 2 * number);
        plant(SCATTER_GATHER, 3 + number);
      }
    }

    private void plant(Rule rule, int width) {
      int[] accounts = accounts(width + 2);
      int source = accounts[width];
      int sink = accounts[width + 1];
      int start = random.nextInt(DAYS - WINDOW_DAYS);
      Set<Long> refs = new HashSet<>();
      for (int i = 0; i < width; i++) {
        long amount = 6000 + random.nextInt(3900);
        int day = start + random.nextInt(4);
        if (rule == RING) {
          refs.add(pay(accounts[i], accounts[(i + 1) % width], amount, start + i));
        }
        if (rule == FAN_OUT || rule == SCATTER_GATHER) {
          refs.add(pay(source, accounts[i], amount, day));
        }
        if (rule == FAN_IN || rule == SCATTER_GATHER) {
          refs.add(pay(accounts[i], sink, amount - 200, day + 1 + random.nextInt(3)));
        }
      }
      planted.add(new Shape(rule, refs));
      plantedRefs.addAll(refs);
    }

    private int[] accounts(int count) {
      return random.ints(0, ACCOUNTS).distinct().limit(count).toArray();
    }

    private long pay(int from, int to, long amount, int day) {
      long ref = payments.size();
      payments.add(
          Map.of(
              "ref",
              ref,
              "from",
              "A" + from,
              "to",
              "A" + to,
              "amount",
              amount,
              "on",
              START.plusDays(day)));
      return ref;
    }
  }
}
