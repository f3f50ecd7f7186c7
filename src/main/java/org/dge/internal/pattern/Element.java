package org.dge.internal.pattern;

/** One of a pattern's nodes or relationships. */
public record Element(boolean isNode, int index) {
  public static Element node(int index) {
    return new Element(true, index);
  }

  public static Element relationship(int index) {
    return new Element(false, index);
  }
}
