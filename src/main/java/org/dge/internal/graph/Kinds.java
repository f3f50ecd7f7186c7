package org.dge.internal.graph;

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

  public static boolean isOutgoing(int kind) {
    return (kind & 1) == 0;
  }

  public static int type(int kind) {
    return kind >>> 1;
  }
}
