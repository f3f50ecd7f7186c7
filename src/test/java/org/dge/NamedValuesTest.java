package org.dge;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
