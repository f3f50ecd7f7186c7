package org.dge.internal.graph;

import java.util.BitSet;

/** A kind is a relationship's type number and its direction, as seen from one of its ends. */
public final class Kinds {
  static final int MAX_TYPES = 1 << 15;

  private Kinds() {}

  public static char outgoing(int type) {

    return (char) (type << 1);
  }

  /** The same relationship as seen from its other end. */
  public static char reversed(int kind) {
    return (char) (kind ^ 1);
  }

  public static BitSet reversed(BitSet kinds) {
    BitSet turned = new BitSet();
    kinds.stream().forEach(kind -> turned.set(reversed(kind)));
    return turned;
  }

  public static boolean isOutgoing(int kind) {
    return (kind & 1) == 0;
  }

  public static int type(int kind) {
    return kind >>> 1;
  }

  /**
   * Whether an entry is of one of the kinds. A loop has one entry, which serves both directions.
   */
  public static boolean fits(boolean[] kinds, int kind, boolean isLoop) {
    return kinds[kind] || (isLoop && kinds[reversed(kind)]);
  }

  public static BitSet set(boolean[] kinds) {
    BitSet set = new BitSet();
    for (int kind = 0; kind < kinds.length; kind++) {
      set.set(kind, kinds[kind]);
    }
    return set;
  }

  public static boolean[] table(BitSet kinds, int kindCount) {
    boolean[] table = new boolean[kindCount];
    for (int kind = kinds.nextSetBit(0);
        kind >= 0 && kind < kindCount;
        kind = kinds.nextSetBit(kind + 1)) {
      table[kind] = true;
    }
    return table;
  }
}
