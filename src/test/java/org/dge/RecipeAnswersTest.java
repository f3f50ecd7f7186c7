package org.dge;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.CypherScript;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Recipes against plain loops, on a bank that is full of repeated payments and equal dates. */
class RecipeAnswersTest {
  private static final LocalDate START = LocalDate.of(2026, 8, 1);

  private final TestDatabase database = TestDatabase.empty();
  private final List<Payment> payments = new ArrayList<>();

  private record Payment(String from, String to, long amount, LocalDate on) {}

  @BeforeEach
  void loadTheBank() {
    Random random = Seeds.random(1);
    for (int i = 0; i < 60; i++) {
      int from = random.nextInt(10);
      int to = (from + 1 + random.nextInt(5)) % 10;
      pay(
          "A" + from,
          "A" + to,
          random.nextInt(1_000_000),
          START.plusDays(10L * random.nextInt(12)));
    }
  }

  @Test
  void atLeastK() {
    IntStream.range(0, 3).forEach(day -> pay("B", "A" + day, 1, START.plusDays(day)));
    Map<String, Long> most = new HashMap<>();
    for (Payment first : payments) {
      long payees =
          payments.stream()
              .filter(one -> one.from.equals(first.from) && !one.on.isBefore(first.on))
              .filter(one -> !one.on.isAfter(first.on.plusDays(30)))
              .map(Payment::to)
              .distinct()
              .count();
      if (payees >= 3) {
        most.merge(first.from, payees, Math::max);
      }
    }
    assertThat(most).containsEntry("B", 3L);
    assertThat(pairs(statement("cases/at-least-k", 0), "value.payer", "value.payees"))
        .isEqualTo(most);
  }

  @Test
  void theTopTwentyAreDifferentRingsWhateverTheOrderOfDates() {
    Map<String, BiPredicate<LocalDate, LocalDate>> orders =
        Map.of(
            "p[i - 1].on < p[i].on", LocalDate::isBefore,
            "p[i - 1].on <= p[i].on", (one, next) -> !one.isAfter(next),
            "true", (one, next) -> true);
    orders.forEach(
        (text, follows) -> {
          Map<List<String>, Long> largest = new HashMap<>();
          for (List<Payment> ring : rings()) {
            if (IntStream.range(1, ring.size())
                .allMatch(i -> follows.test(ring.get(i - 1).on, ring.get(i).on))) {
              List<String> names = new ArrayList<>(accounts(ring));
              Collections.rotate(names, -names.indexOf(Collections.min(names)));
              largest.merge(names, ring.stream().mapToLong(Payment::amount).sum(), Math::max);
            }
          }
          String query =
              statement("rings/top-twenty", 0)
                  .replace("p[i - 1].on < p[i].on", text)
                  .replaceFirst("RETURN count\\(\\*\\) AS rings.*", "RETURN ring, total");
          List<Map.Entry<List<String>, Long>> top =
              largest.entrySet().stream()
                  .sorted(comparing(ring -> -ring.getValue()))
                  .limit(20)
                  .toList();
          assertThat(database.run(query))
              .isNotEmpty()
              .isEqualTo(
                  top.stream()
                      .map(ring -> Map.of("ring", ring.getKey(), "total", ring.getValue()))
                      .toList());
        });
  }

  @Test
  void aPaymentsScoreHasOnlyTheRingsThatItClosed() {
    List<List<Payment>> rings = rings();
    List<Map<String, Object>> expected = new ArrayList<>();
    for (Payment payment : payments.stream().filter(one -> one.from.equals("A7")).toList()) {
      long closed =
          rings.stream()
              .filter(ring -> ring.get(0).equals(payment))
              .filter(ring -> ring.stream().skip(1).allMatch(one -> one.on.isBefore(payment.on)))
              .map(RecipeAnswersTest::accounts)
              .distinct()
              .count();
      expected.add(Map.of("payee.name", payment.to, "p.on", payment.on, "rings", closed));
    }
    assertThat(expected).anyMatch(row -> !row.get("rings").equals(0L));
    assertThat(database.run(statement("features/scores", 0)))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void aMembersScoreHasOnlyTheRingsOfItsDay() {
    Map<String, Long> expected = new HashMap<>();
    rings().stream()
        .filter(ring -> ring.stream().noneMatch(one -> one.on.isAfter(LocalDate.of(2026, 10, 31))))
        .map(RecipeAnswersTest::accounts)
        .filter(names -> names.contains("A7"))
        .distinct()
        .forEach(names -> expected.merge(names.get(0), 1L, Long::sum));
    assertThat(pairs(statement("features/scores", 1), "member", "rings"))
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @Test
  void aReplayedCheckFindsItsOwnPaymentOrNothing() {
    database.run("MATCH ()-[p]->() DELETE p");
    database.run("CREATE (:Account {name: 'A58'}), (:Account {name: 'A140'})");
    String write = statement("alerts/after-a-write", 0);
    String replay = statement("alerts/after-a-write", 1);
    assertThat(database.run(write)).hasSize(1);
    assertThat(database.run(replay))
        .containsExactly(Map.of("ring", List.of("A3", "A58", "A140", "A3")));
    database.run("MATCH ()-[p]->() DELETE p");
    assertThat(database.run(write.replace("ref: 3", "ref: 4"))).hasSize(1);
    assertThat(database.run(replay)).isEmpty();
  }

  /** With every row, and not just the first few that the recipe shows. */
  private static String statement(String recipe, int number) {
    return CypherScript.read(Path.of("cypher", recipe + ".cypher"))
        .get(number)
        .text()
        .replaceAll(" LIMIT [23]\\b", "");
  }

  private Map<Object, Object> pairs(String query, String key, String value) {
    Map<Object, Object> pairs = new HashMap<>();
    database
        .run(query)
        .forEach(row -> assertThat(pairs.put(row.get(key), row.get(value))).isNull());
    return pairs;
  }

  /** Every choice of payments round three to five accounts, from each of them. */
  private List<List<Payment>> rings() {
    return payments.stream().flatMap(first -> rings(List.of(first))).toList();
  }

  private Stream<List<Payment>> rings(List<Payment> path) {
    String end = path.get(path.size() - 1).to;
    if (accounts(path).contains(end) || path.size() == 5) {
      return end.equals(path.get(0).from) && path.size() >= 3 ? Stream.of(path) : Stream.empty();
    }
    return payments.stream()
        .filter(next -> next.from.equals(end))
        .flatMap(next -> rings(Stream.concat(path.stream(), Stream.of(next)).toList()));
  }

  private static List<String> accounts(List<Payment> path) {
    return path.stream().map(Payment::from).toList();
  }

  private void pay(String from, String to, long amount, LocalDate on) {
    payments.add(new Payment(from, to, amount, on));
    database.run(
        "MERGE (a:Account {name: $from}) MERGE (b:Account {name: $to})"
            + " CREATE (a)-[:PAID {amount: $amount, on: $on}]->(b)",
        Map.of("from", from, "to", to, "amount", amount, "on", on));
  }
}
