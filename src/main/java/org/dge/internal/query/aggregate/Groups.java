package org.dge.internal.query.aggregate;

import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.sets.Tuples;

/** Numbers the values of some keys from zero, in the order that they come. */
final class Groups {
  private final int width;
  private final int denseRange;
  private final Tuples tuples;
  private final Meter meter;

  /** For one key that is a node: each node's group plus one, and each group's node. */
  private int[] groupOfNode = {};

  private int[] nodeOfGroup = {};
  private int size;

  Groups(List<Type> keys, Compiler compiler) {
    this.width = keys.size();
    this.denseRange = keys.equals(List.of(Type.NODE)) ? compiler.data.graph.nodeRange() + 1 : 0;
    this.tuples = new Tuples(width, compiler.meter);
    this.meter = compiler.meter;
  }

  int size() {
    return size;
  }

  boolean isByNode() {
    return denseRange > 0;
  }

  /** A new key gets the size before. */
  int of(long[] key) {
    if (denseRange > 0) {
      return ofNode(key[0] == Type.NULL ? denseRange - 1 : (int) key[0]);
    }
    int group = width == 0 ? 0 : tuples.add(key);
    size = Math.max(size, group + 1);
    return group;
  }

  int ofNode(int node) {
    int known = groupOfNode.length == 0 ? 0 : groupOfNode[node];
    return known > 0 ? known - 1 : add(node);
  }

  void copyKey(int group, long[] key) {
    if (denseRange > 0) {
      key[0] = nodeOfGroup[group] == denseRange - 1 ? Type.NULL : nodeOfGroup[group];
    } else if (width > 0) {
      tuples.copyTo(group, key);
    }
  }

  void clear() {
    for (int group = 0; denseRange > 0 && group < size; group++) {
      groupOfNode[nodeOfGroup[group]] = 0;
    }
    if (denseRange == 0 && width > 0) {
      tuples.clear();
    }
    size = 0;
  }

  private int add(int node) {
    if (size == nodeOfGroup.length) {
      groupOfNode = groupOfNode.length == 0 ? meter.ints(denseRange) : groupOfNode;
      meter.reserve((size + 16L) * Integer.BYTES);
      nodeOfGroup = Arrays.copyOf(nodeOfGroup, Meter.arrayLength(2L * size + 16));
    }
    nodeOfGroup[size] = node;
    groupOfNode[node] = ++size;
    return size - 1;
  }
}
