package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.dge.internal.control.DgeException;
import org.dge.support.Seeds;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.QueryExecutionException;

/** Mutated patterns give rows or an error of ours. A hang would show as the timeout. */
class ParserFuzzTest {
  private static final List<String> PIECES =
      List.of(
          "(",
          ")",
          "[",
          "]",
          "{",
          "}",
          "-",
          "->",
          "<",
          ">",
          ":",
          "|",
          "&",
          "!",
          "%",
          ",",
          ".",
          "..",
          "'",
          "\"",
          "`",
          "\\",
          "\\u00",
          "$",
          "$p",
          "*",
          "+",
          "=",
          ";",
          "//",
          "/*",
          "\n",
          "\0",
          "\u2013",
          "\u201C",
          "\uD83D",
          "1e",
          "0x",
          "99999999999999999999",
          " WHERE ",
          " AND ",
          " NOT ",
          " IS ",
          " NULL ",
          " IN ",
          " CASE ",
          " END ",
          " RETURN ",
          " EXISTS ",
          "()",
          "n0",
          "abs(",
          " count(*) ");

  @Test
  void everyMutantGivesRowsOrAClearError() {
    Seeds.forEach(
        20,
        random -> {
          TestDatabase database = TestDatabase.empty();
          RandomCypher draw = new RandomCypher(random);
          database.run(draw.graph());
          for (int i = 0; i < 300; i++) {
            String pattern = mutate(draw.pattern().text(), random);
            Map<String, Object> config =
                Map.of(
                    "params",
                    Map.of("p", 1),
                    "timeout",
                    60_000,
                    "distinct",
                    random.nextBoolean(),
                    "relationshipTypes",
                    List.of("R", "S"));
            try {
              assertThat(database.count(pattern, config)).isNotNegative();
            } catch (QueryExecutionException failure) {
              assertThat(ExceptionUtils.getRootCause(failure))
                  .as(pattern)
                  .isInstanceOf(DgeException.class);
              assertThat(failure.getMessage())
                  .as(pattern)
                  .containsPattern(
                      "line \\d+, column \\d+ of the pattern|no nodes|cannot be evaluated");
            }
          }
        });
  }

  private static String mutate(String pattern, Random random) {
    StringBuilder text = new StringBuilder(pattern);
    for (int count = 1 + random.nextInt(3); count > 0 && !text.isEmpty(); count--) {
      int from = random.nextInt(text.length());
      int to = Math.min(text.length(), from + random.nextInt(6));
      switch (random.nextInt(8)) {
        case 0, 1 -> text.delete(from, to);
        case 2 -> text.insert(random.nextInt(text.length()), text.substring(from, to));
        case 3 -> text.setLength(from);
        case 4 -> text.replace(from, to, PIECES.get(random.nextInt(PIECES.size())));
        default -> text.insert(from, PIECES.get(random.nextInt(PIECES.size())));
      }
    }
    return text.toString();
  }
}
