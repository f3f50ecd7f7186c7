package org.dge.internal.query.join;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** The candidates of a node by the value of an expression, hashed when they are first asked for. */
final class Lookup implements Supplier<int[]> {
  private static final int BYTES_PER_NODE = 96;

  private final int[] nodes;
  private final Cell node;
  private final Code key;
  private final Code wanted;
  private final Meter meter;
  private final Map<AnyValue, IntArrayList> byKey = new HashMap<>();
  private boolean isFilled;

  Lookup(int[] nodes, Cell node, Code key, Code wanted, Meter meter) {
    this.nodes = nodes;
    this.node = node;
    this.key = key;
    this.wanted = wanted;
    this.meter = meter;
  }

  /** It may give too many, since a map takes null for equal to null. */
  @Override
  public int[] get() {
    for (int place = 0; !isFilled && place < nodes.length; place++) {
      node.bits = nodes[place];
      AnyValue value = key.value();
      meter.tick(16);
      meter.reserve(BYTES_PER_NODE);
      if (!Values.NO_VALUE.equals(value)) {
        byKey.computeIfAbsent(value, unused -> new IntArrayList(1)).add(nodes[place]);
      }
    }
    isFilled = true;
    IntArrayList found = byKey.get(wanted.value());
    return found == null ? IntArrays.EMPTY_ARRAY : found.toIntArray();
  }
}
