package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserFunction;

/** What {@code WITH} names in a pattern, and the functions that may differ each time. */
class NamedValuesTest {
  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        "UNWIND range(1, 40) AS i CREATE (:N {s: reduce(s = 'x', k IN range(1, i) | 'prefix:' + s),"
            + " i: i})-[:R]->(:M {i: i % 7})");
  }

  /** In a step, {@code @} is the value before, and {@code ^} the one before that. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          a.s # CASE WHEN @ =~ 'prefix:.*' THEN substring(@, 7) ELSE @ END # @ = 'x'
          a.i # CASE WHEN @ % 2 = 0 THEN @ / 2 ELSE 3 * @ + 1 END # @ > b.i
          a.i + b.i # (@ + ^ + @) % 1009 # @ % 2 = 0
          a.i # toInteger(@ + sin(^) + cos(@)) # EXISTS { (a)-->(c) WHERE c.i < @ % 5 }
          a.i # (@ * @ + ^) % 7 # (a)-->({i: 0 + @})
          """)
  void valuesThatEachReadTheOneBeforeTwiceDoNotDouble(String first, String step, String test) {
    StringBuilder text = new StringBuilder("(a:N)-[:R]->(b) WITH *, " + first + " AS s0");
    int steps = 16;
    for (int at = 1; at <= steps; at++) {
      text.append(" WITH *, ")
          .append(step.replace("@", "s" + (at - 1)).replace("^", "s" + Math.max(0, at - 2)))
          .append(" AS s")
          .append(at);
    }
    text.append(" WHERE ").append(test.replace("@", "s" + steps));
    assertThat(database.count(text.toString(), Map.of("timeout", 60_000)))
        .isEqualTo(database.number("MATCH " + text + " RETURN count(*)"))
        .isBetween(1L, 39L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "WITH a, b.i AS k WHERE EXISTS { (b:M) WHERE b.i = k AND k > 2 }",
        "WITH a, b.i AS k WITH a, k WHERE EXISTS { (b:M) WHERE b.i = k + 1 }",
        "WITH a WHERE b.i > 2",
        "WITH a WHERE toString(b.i) =~ '[12]'",
        "WITH a AS b, b AS a WHERE b.s =~ '.{20,99}' AND toString(a.i) =~ '[0-3]'",
        "WHERE toString(b.i) =~ '[1-5]' WITH b AS c WITH c WHERE COUNT { (b:N) WHERE b.i < c.i } >"
            + " 1",
        "WITH *, a.i AS k WITH a, b, k + b.i AS k WHERE toString(k) =~ '.*[02468]'",
        "WITH *, a.i AS k WHERE any(a IN [3, 5] WHERE toString(a + k) =~ '1.')",
        "WITH *, a.i AS k WHERE size([k IN keys(b) WHERE k =~ 'i']) + k < 9",
        "WITH *, a.i AS M, b.i AS i WHERE EXISTS { (:M {i: i + 1}) WHERE M > 3 }",
        "WITH *, a.i AS k WHERE b {k, .i}.k > 30",
        "WITH *, COUNT { (x:M) WHERE x.i < b.i } AS n WHERE any(x IN [1, 2] WHERE n > 9 * x)",
        "WITH *, [x IN [a.i, 1] | x * 2] AS l WHERE any(x IN [4, 5] WHERE x * sin(0) + x IN l)",
        "WITH *, a.i % 7 AS k, b.i AS j WHERE NOT (a)-->({i: k + j})",
        "WHERE EXISTS { (b)<--(c) } AND a.i < 9 MATCH (c:N {i: 40})",
        "WHERE EXISTS { (b)<--(c:N) WHERE c.i < 9 } MATCH (c:N {i: 40})",
        "WITH a, b.i AS c WHERE c > 1 AND a.i < 40 WITH a MATCH (c:N {i: 40})",
        "WITH *, a.i AS limit, b.i AS where, 2 AS as WHERE limit > where + as",
        "WITH *, a AS `dge place`, b.i AS `dge arguments`, 1 AS k"
            + " WHERE toString(`dge place`.i + `dge arguments` + k) =~ '1.'",
        "WITH *, datetime.realtime() AS d MATCH (a) WHERE d.year > 2000 + a.i % 2 * 5000",
        "WHERE COLLECT { MATCH (c:M) RETURN max(c.i) }[0] = b.i",
        "WHERE COLLECT { MATCH (c:M) WHERE c.i < a.i RETURN max(c.i) }[0] = b.i",
        "WITH *, a.i + b.i AS k WHERE EXISTS { MATCH (c:M) WITH max(c.i) AS m WHERE m > k }",
        "WITH *, 4 AS k, a.i AS j WHERE COLLECT { MATCH (c:M) WITH count(*) AS n RETURN n - k - j"
            + " }[0] > 7",
        "WITH *, COLLECT { MATCH (c:M) RETURN max(c.i) }[0] AS k WHERE any(x IN [1, 2] WHERE x * k"
            + " = a.i)",
        "WITH *, COLLECT { MATCH (c:M) RETURN max(c.i) }[0] AS k WHERE b.i > 2"
            + " AND EXISTS { MATCH (c:N) WITH max(c.i) AS m WHERE m > k }"
      })
  void namesHaveCyphersScopes(String rest) {
    String text = "(a:N)-[:R]->(b) " + rest;
    assertThat(database.count(text))
        .isEqualTo(database.number("MATCH " + text + " RETURN count(*)"))
        .isBetween(1L, 39L);
  }

  @Test
  void aValueThatMayDifferIsComputedOnceForEachMatch() {
    String named = "(a:N)-->(b) WITH *, randomUUID() AS u, rand() AS r WITH *, r + 1 AS s WHERE ";
    assertThat(database.count(named + "u = u AND s - 1 <= r + 1e-9 AND a.i > 10")).isEqualTo(30);
    assertThat(database.count(named + "r < 0.5 AND s >= 1.6")).isZero();
    assertThat(database.count(named + "r < 0.5")).isBetween(1L, 39L);
    assertThatThrownBy(() -> database.count(named + "r < 0.5 MATCH (c)"))
        .hasMessageContaining("A MATCH cannot follow");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a, count(*) AS n", "a, 1 + size(collect(b)) AS n", "DISTINCT a", "a.i"})
  void whatWouldChangeTheRowsIsRefused(String items) {
    assertThatThrownBy(() -> database.count("(a:N)-->(b) WITH " + items))
        .hasMessageContaining("WITH can only name values");
  }

  @Test
  void aFunctionThatIsNotKnownIsAskedForEachMatch() {
    try (TestDatabase own = new TestDatabase(builder -> builder.withFunction(Ticket.class))) {
      own.run("CREATE (a:N) WITH a UNWIND range(1, 40) AS i CREATE (a)-[:R]->()");
      assertThat(own.count("(a:N)-->(b) WHERE test.ticket(0) % 2 = 0")).isEqualTo(20);
      assertThat(own.count("(a:N)-->(b) WHERE test.ticket(id(a)) % 2 = 0")).isEqualTo(20);
    }
  }

  /** A function with another value at each call. */
  public static final class Ticket {
    private static final AtomicLong NEXT = new AtomicLong();

    @UserFunction("test.ticket")
    public long ticket(@Name("added") long added) {
      return NEXT.getAndIncrement() + added;
    }
  }
}
