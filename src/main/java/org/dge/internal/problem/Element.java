package org.dge.internal.problem;

/**
 * A place in a pattern for one node or relationship.
 *
 * @param index among the pattern's fixed nodes or relationships, or else within one repetition
 * @param repeat the repeated part that it belongs to, or -1
 */
public record Element(boolean isNode, int index, int repeat, Role role) {
  /** Which repetition of a repeated part is meant, counted as the pattern is written. */
  public enum Role {
    FIXED,
    /** Every repetition in turn. */
    EACH,
    /** The first of every two neighbouring repetitions. */
    EARLIER,
    /** The second of the two. */
    LATER,
    FIRST,
    LAST
  }

  public static Element node(int index) {
    return new Element(true, index, -1, Role.FIXED);
  }

  public static Element relationship(int index) {
    return new Element(false, index, -1, Role.FIXED);
  }

  public Element as(Role other) {
    return new Element(isNode, index, repeat, other);
  }

  public boolean isFixed() {
    return role == Role.FIXED;
  }

  public boolean isPaired() {
    return role == Role.EARLIER || role == Role.LATER;
  }

  /** Whether it stands for several elements of one match, in turn. */
  public boolean varies() {
    return role == Role.EACH || isPaired();
  }

  /** The repetition that it means in a given turn, of so many repetitions. */
  public int repetition(int turn, int repetitions) {
    return switch (role) {
      case FIRST -> 0;
      case LAST -> repetitions - 1;
      case LATER -> turn + 1;
      default -> turn;
    };
  }
}
