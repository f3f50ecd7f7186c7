package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.graphdb.Transaction;

/** An error counts only on a complete match, wherever its condition runs. */
class ErrorsTest {
  private TestDatabase database;

  @BeforeEach
  void fill() {
    database = TestDatabase.empty();
    database.run(
        """
        CREATE (:N {k: 1, s: 'a'})-[:R {k: 1, s: 'a'}]->(:N {k: 1, s: 'a'})-[:R {k: 1, s: 'a'}]->(:M {k: 1, s: 'a'}),
               (:N {k: 0, s: '('})-[:R {k: 0, s: '('}]->(:N {k: 0, s: '('})-[:R {k: 0, s: '('}]->(:M {k: 0, s: '(', bad: true})
        """);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'a' =~ a.s",
        "'a' =~ p.s",
        "'a' =~ a.s + substring(b.s, 1)",
        "size(keys(a)) / a.k = 2",
        "size(keys(a)) / a.k = b.k + 1",
        "EXISTS { MATCH (b)-->(x) WHERE 1 / x.k = 1 }",
        "COUNT { (a)-->(b) WHERE 1 / b.k = 1 } = 1",
        "1 / a.k = 1"
      })
  void aCandidateInNoMatchFailsNothing(String condition) {
    for (String path : List.of("(a:N)-[p]->(b)-->(c:M)", "(a:N)-[p]->(b)-->{1,2}(c:M)")) {
      String pattern = path + " WHERE " + condition;
      for (String guard : List.of("c.bad IS NULL", "size(keys(c)) = 2", "keys(c) = keys(a)")) {
        try (Transaction transaction = database.service.beginTx()) {
          assertThat(TestDatabase.count(transaction, pattern + " AND " + guard))
              .as(guard)
              .isEqualTo(1);
          transaction.commit();
        }
        assertThat(database.match(pattern + " AND " + guard, Map.of())).hasSize(1);
      }
      assertThatThrownBy(() -> database.count(pattern))
          .message()
          .containsPattern("(?i)by zero|regex");
    }
  }

  @Test
  void aConstantThatFailsCountsOnlyOnAMatch() {
    Map<String, Object> config = Map.of("params", Map.of("day", "no date"));
    assertThat(database.count("(a:M)-->(b) WHERE b.on < time($day)", config)).isZero();
    assertThatThrownBy(() -> database.count("(a:N)-->(b) WHERE b.on < time($day)", config))
        .hasMessageContaining("cannot be parsed");
  }

  @Test
  void messagesSuggestOnlyWhatIsNear() {
    assertThatThrownBy(() -> database.count("(a)", Map.of("orderBy", 1)))
        .message()
        .doesNotContain("Did you mean");
    assertThatThrownBy(() -> database.count("(a)", Map.of("timout", 1)))
        .hasMessageContaining("Did you mean `timeout`?");
    assertThatThrownBy(() -> database.count("(a) WHERE a.k > threshold"))
        .hasMessageContaining("`params`");
    assertThatThrownBy(() -> database.count("(a)-[p*]->(b) WHERE p.amount > 1"))
        .hasMessageContaining("`p` is a list");
  }
}
