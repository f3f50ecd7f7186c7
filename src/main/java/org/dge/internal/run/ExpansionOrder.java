package org.dge.internal.run;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Expansion;
import org.dge.internal.pattern.ListRules;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Layout;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.symmetry.Orderings;
import org.dge.internal.symmetry.Symmetries;

/** {@code distinct: true} on a match with paths: the symmetries are those of its own expansion. */
final class ExpansionOrder implements Predicate<Binding> {
  private static final int BYTES_PER_NODE = 512;

  private final Variant variant;
  private final Layout layout;
  private final Map<IntArrayList, Orderings> known = new HashMap<>();

  ExpansionOrder(Variant variant) {
    this.variant = variant;
    this.layout = variant.pattern().layout();
  }

  @Override
  public boolean test(Binding match) {
    int[] repetitions = new int[layout.repeats()];
    Arrays.setAll(repetitions, repeat -> layout.repetitions(repeat, match));
    int[] nodes = Arrays.stream(layout.mapping(match)).filter(node -> node >= 0).toArray();
    int[] after =
        known
            .computeIfAbsent(
                IntArrayList.wrap(repetitions), unused -> find(repetitions, nodes.length))
            .after();
    Request request = variant.request();
    for (int vertex = 0; vertex < after.length; vertex++) {
      if (after[vertex] >= 0 && request.rank(nodes[after[vertex]]) > request.rank(nodes[vertex])) {
        return false;
      }
    }
    return true;
  }

  private Orderings find(int[] repetitions, int nodes) {
    MemoryScope memory = new MemoryScope(variant.request().meter().guard());
    Meter meter = new Meter(memory);
    meter.reserve((long) nodes * BYTES_PER_NODE);
    Orderings orderings =
        Symmetries.of(
            ListRules.apply(Expansion.of(variant.pattern(), repetitions, meter), true, null),
            variant::mark,
            meter);
    memory.settle(BYTES_PER_NODE + (long) nodes * Integer.BYTES);
    return orderings;
  }
}
