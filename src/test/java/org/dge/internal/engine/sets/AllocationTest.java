package org.dge.internal.engine.sets;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.dge.internal.control.ForwardingGuard;
import org.dge.internal.control.Guard;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.engine.sets.filter.Filter;
import org.dge.internal.engine.sets.query.QueryGraph;
import org.dge.internal.engine.sets.search.Strategy;
import org.dge.support.GraphFile;
import org.dge.support.Unguarded;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AllocationTest {
  @ParameterizedTest
  @EnumSource(Strategy.class)
  void aSearchNodeAllocatesNothing(Strategy strategy) {
    List<int[]> edges = new ArrayList<>();
    for (int node = 0; node < 100; node++) {
      for (int step : new int[] {1, 3, 8, 21}) {
        edges.add(new int[] {node, (node + step) % 100});
      }
    }
    GraphFile ring =
        new GraphFile(
            new int[10],
            IntStream.range(0, 10).mapToObj(i -> new int[] {i, (i + 1) % 10}).toList());
    QueryGraph query = ring.toQuery(new GraphFile(new int[100], edges).toGraph());
    Candidates candidates = Filter.FGQL.run(query, Tuning.DEFAULT, seeded -> {}, Unguarded.meter());
    AtomicLong reserved = new AtomicLong();
    Guard counting =
        new ForwardingGuard(Unguarded.meter().guard()) {
          @Override
          public void reserve(long bytes) {
            reserved.addAndGet(bytes);
          }
        };
    Search search = new Search(query, candidates, strategy, Tuning.DEFAULT, 1, new Meter(counting));
    search.visit(1000, false);

    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    long searchNodes = search.visit(3_000_000, false).statistics().searchNodes();
    // Tables that grow by doubling leave as much behind as they reserve.
    long tables = 2 * reserved.get();
    assertThat(threads.getCurrentThreadAllocatedBytes() - before - tables).isLessThan(searchNodes);
  }
}
