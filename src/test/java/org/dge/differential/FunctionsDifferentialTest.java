package org.dge.differential;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each function and operator of the engine on awkward values: the same value as in Cypher, or an
 * error where Cypher has one.
 */
class FunctionsDifferentialTest {
  private static final List<String> VALUES =
      List.of(
          "0",
          "-3",
          "7",
          "9223372036854775807",
          "-9223372036854775808",
          "2.5",
          "-0.0",
          "0.0 / 0.0",
          "1e308",
          "' aB '",
          "'12'",
          "'2026-01-31'",
          "true",
          "[1, 2]",
          "date('2026-01-31')",
          "datetime('2026-03-29T01:30[Europe/Berlin]')",
          "localtime('23:00')",
          "duration('P1M1DT1H')",
          "point({x: 1, y: 2})",
          "null");

  private static TestDatabase database;

  @BeforeAll
  static void fill() {
    database = TestDatabase.empty();
    database.run(
        "WITH ["
            + String.join(", ", VALUES)
            + "] AS values UNWIND range(0, size(values) - 1) AS i CREATE (:V {i: i, k:"
            + " values[i]})");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abs(@)",
        "ceil(@)",
        "floor(@)",
        "round(@)",
        "round(@, 1)",
        "round(@, 0, 'HALF_EVEN')",
        "sign(@)",
        "sqrt(@)",
        "exp(@)",
        "log(@)",
        "log10(@)",
        "isNaN(@)",
        "toInteger(@)",
        "toFloat(@)",
        "toString(@)",
        "toBoolean(@)",
        "toIntegerOrNull(@)",
        "toFloatOrNull(@)",
        "toStringOrNull(@)",
        "toBooleanOrNull(@)",
        "toLower(@)",
        "toUpper(@)",
        "trim(@)",
        "ltrim(@)",
        "rtrim(@)",
        "left(@, 2)",
        "right('abc', @)",
        "substring(@, 1)",
        "substring('abcd', 1, @)",
        "replace(@, 'a', 'b')",
        "split(@, '-')",
        "size(@)",
        "isEmpty(@)",
        "head(@)",
        "last(@)",
        "tail(@)",
        "reverse(@)",
        "date(@)",
        "datetime(@)",
        "localdatetime(@)",
        "{k: @, other: 1}.k",
        "-@",
        "@.year",
        "@.days",
        "@.x",
        "@[0]",
        "[1, 2, 3][@]",
        "[1, 2, 3][@..]",
        "@[..1]",
        "point.distance(@, point({x: 0, y: 0}))",
        "CASE @ WHEN 7 THEN 1 WHEN null THEN 2 END",
        "[x IN @ | x]",
        "any(x IN @ WHERE x = 7)",
        "reduce(s = 0, x IN @ | s + 1)",
        "coalesce(@, 1)",
        "labels(a)",
        "duration.between(@, date('2026-03-01'))",
        "duration(@)",
        "duration({days: @})",
        "duration.inMonths(date('2025-12-31'), @)",
        "duration.inDays(@, localtime('10:00'))",
        "duration.inSeconds(@, datetime('2026-03-29T04:00Z'))",
        "@ + duration('P1M')",
        "@ - duration('PT25H')",
        "@ + 1",
        "@ * -2",
        "@ / -1",
        "5 % @",
        "@ ^ 2"
      })
  void theEngineComputesWhatCypherDoes(String form) {
    String expression = form.replace("@", "a.k");
    for (int i = 0; i < VALUES.size(); i++) {
      Object expected = outcome("MATCH (a:V {i: $i}) RETURN " + expression, Map.of("i", i));
      Map<String, Object> parameters =
          new HashMap<>(
              Map.of(
                  "i",
                  i,
                  "node",
                  database.value("MATCH (a:V {i: $i}) RETURN elementId(a)", Map.of("i", i))));
      parameters.put("expected", expected instanceof Failed ? null : expected);
      String same =
          expected == null || expected instanceof Failed
              ? "(%s) IS NULL"
              : expected instanceof Double real && real.isNaN() ? "isNaN(%s)" : "(%s) = $expected";
      parameters.put("pattern", "(a:V) WHERE " + same.formatted(expression));
      boolean holdsNaN = expected instanceof List<?> list && list.contains(Double.NaN);
      assertThat(
              outcome(
                  "CALL dge.count($pattern, {bind: {a: $node}, params: {expected: $expected}})",
                  parameters))
          .as("%s for %s, where Cypher gives %s", form, VALUES.get(i), expected)
          .isEqualTo(expected instanceof Failed ? expected : (Object) (holdsNaN ? 0L : 1L));
    }
  }

  private record Failed() {}

  private static Object outcome(String query, Map<String, Object> parameters) {
    try {
      return database.value(query, parameters);
    } catch (RuntimeException failure) {
      return new Failed();
    }
  }
}
