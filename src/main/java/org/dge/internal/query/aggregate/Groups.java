package org.dge.internal.query.aggregate;

import java.util.List;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.sets.Tuples;

/** Numbers the values of some keys from zero, in the order that they come. */
final class Groups {
  private final int width;
  private final Tuples tuples;

  /** They serve for one key that is a node. */
  private final NodeNumbers nodes;

  private final boolean isByNode;
  private final int nullNode;
  private int size;

  Groups(List<Type> keys, Compiler compiler) {
    this.width = keys.size();
    this.isByNode = keys.equals(List.of(Type.NODE));
    this.nullNode = compiler.data.graph.nodeRange();
    this.tuples = new Tuples(width, compiler.meter);
    this.nodes = new NodeNumbers(nullNode + 1, compiler.meter);
  }

  int size() {
    return isByNode ? nodes.size() : size;
  }

  boolean isByNode() {
    return isByNode;
  }

  /** A new key gets the size before. */
  int of(long[] key) {
    if (isByNode) {
      return ofNode(key[0] == Type.NULL ? nullNode : (int) key[0]);
    }
    int group = width == 0 ? 0 : tuples.add(key);
    size = Math.max(size, group + 1);
    return group;
  }

  int ofNode(int node) {
    return nodes.of(node);
  }

  void copyKey(int group, long[] key) {
    if (isByNode) {
      key[0] = nodes.node(group) == nullNode ? Type.NULL : nodes.node(group);
    } else if (width > 0) {
      tuples.copyTo(group, key);
    }
  }

  void clear() {
    if (isByNode) {
      nodes.clear();
    } else if (width > 0) {
      tuples.clear();
    }
    size = 0;
  }
}
