package org.dge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dge.support.TestDatabase;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One evaluation obeys the timeout and the memory limits, however large its values are. */
class LargeValuesTest {
  private static TestDatabase database;

  @BeforeAll
  static void fill() {
    database = TestDatabase.empty();
    database.run(
        "CREATE (:N {k: 3, long: $long, nearly: $nearly, digits: $digits})",
        Map.of(
            "long",
            "a".repeat(1 << 21),
            "nearly",
            "a".repeat(1 << 20) + "b",
            "digits",
            "7".repeat(1 << 21)));
  }

  static Stream<String> answered() {
    return Stream.of(
        "a.k IN range(2, 2000000000)",
        "NOT a.k + 0.5 IN range(2, 2000000000)",
        "NOT a.k IN range(2000000000, 0, -2)",
        "size(range(a.k, 2000000000)) > last(range(1, 1000000000))",
        "NOT a.long CONTAINS a.nearly",
        "size(split(a.long, a.nearly)) = 1 AND size(split(a.nearly + 'x' + a.nearly, a.nearly)) ="
            + " 3",
        "replace('x' + a.nearly + a.long, a.nearly, 'y') = 'xy' + a.long",
        "(false <= ".repeat(100) + "(a.k = 3)" + " <= true)".repeat(100),
        "CASE ".repeat(40) + "a.k" + " WHEN 1 THEN 1 WHEN 3 THEN 3 END".repeat(40) + " = 3");
  }

  @ParameterizedTest
  @MethodSource("answered")
  void isAnswered(String condition) {
    assertThat(count(condition, 60_000)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "size(reduce(s = 'a', i IN range(a.k, 40) | s + s)) > 0",
        "size(reduce(s = [1], i IN range(a.k, 40) | s + s)) > 0",
        "size([i IN range(a.k, 100000) | a.long + i]) > 0",
        "size(replace(a.long, 'a', a.long)) > 0",
        "range(a.k, 2000000000) = range(3, 2000000000)",
        "[range(2, 2000000000)] = [range(a.k - 1, 2000000000)]",
        "reduce(s = [], i IN range(a.k, 100000) | [s]) = reduce(s = [], i IN range(a.k, 100000) |"
            + " [s])",
        "toInteger(a.digits) > 0",
        "round(1.5, 100000000 * a.k) > 0"
      })
  void isRefused(String condition) {
    assertThatThrownBy(() -> count(condition, 60_000))
        .message()
        .containsPattern("too large|bytes of memory");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.k IN tail(range(3, 2000000000))",
        "all(i IN range(1, 1000000) WHERE toUpper(a.long) <> reverse(a.nearly))"
      })
  void isStopped(String condition) {
    assertThatThrownBy(() -> count(condition, 200)).hasMessageContaining("timeout");
  }

  @Test
  void loopsWithinLoopsDoNotMultiplyThePattern() {
    String loops =
        IntStream.range(0, 30)
            .mapToObj(i -> "all(x" + i + " IN nodes(p) WHERE ")
            .collect(Collectors.joining());
    assertThat(
            database.count(
                "p = (a)-->(b)-->(c)-->(d) WHERE " + loops + "x0.k < x29.k" + ")".repeat(30)))
        .isZero();
  }

  private static long count(String condition, int timeout) {
    return database.count("(a:N) WHERE " + condition, Map.of("timeout", timeout));
  }
}
