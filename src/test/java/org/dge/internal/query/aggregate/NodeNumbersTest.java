package org.dge.internal.query.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.support.Seeds;
import org.dge.support.Unguarded;
import org.junit.jupiter.api.Test;

/** The graphs of the random queries have too few nodes to be hashed. */
class NodeNumbersTest {
  @Test
  void nodesAreNumberedAsTheyComeWhetherHashedOrNot() {
    Seeds.forEach(
        20,
        random -> {
          int range = random.nextBoolean() ? 1000 : 100_000;
          NodeNumbers numbers = new NodeNumbers(range, Unguarded.meter());
          for (int round = 0; round < 8; round++) {
            int[] pool = random.ints(1 + random.nextInt(1200), 0, range).toArray();
            Map<Integer, Integer> expected = new LinkedHashMap<>();
            for (int place : random.ints(2L * pool.length, 0, pool.length).toArray()) {
              expected.putIfAbsent(pool[place], expected.size());
              assertThat(numbers.of(pool[place])).isEqualTo(expected.get(pool[place]));
            }
            assertThat(IntStream.range(0, numbers.size()).mapToObj(numbers::node).toList())
                .isEqualTo(expected.keySet().stream().toList());
            numbers.clear();
          }
        });
  }
}
