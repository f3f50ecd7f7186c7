package org.dge.internal.graph;

import org.dge.internal.control.DgeException;

/** A kind is a relationship's type and its direction, as seen from one of its ends. */
public final class Kinds {
  public static final int MAX_TYPES = 1 << 15;

  private Kinds() {}

  public static char outgoing(int type) {
    if (type >= MAX_TYPES) {
      throw new DgeException(
          "dge reads only a database's first "
              + MAX_TYPES
              + " relationship types. Name the types that the pattern needs.");
    }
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
