package org.dge.internal.pattern;

/** The operators that the engine evaluates itself. {@code a > b} is held as {@code b < a}. */
public enum Operator {
  OR("(", " OR ", ")"),
  XOR("(", " XOR ", ")"),
  AND("(", " AND ", ")"),
  NOT("(NOT ", "", ")"),
  EQUAL("(", " = ", ")"),
  UNEQUAL("(", " <> ", ")"),
  LESS("(", " < ", ")"),
  AT_MOST("(", " <= ", ")"),
  IN("(", " IN ", ")"),
  STARTS_WITH("(", " STARTS WITH ", ")"),
  ENDS_WITH("(", " ENDS WITH ", ")"),
  CONTAINS("(", " CONTAINS ", ")"),
  IS_NULL("(", "", " IS NULL)"),
  ADD("(", " + ", ")"),
  SUBTRACT("(", " - ", ")"),
  MULTIPLY("(", " * ", ")"),
  DIVIDE("(", " / ", ")"),
  MODULO("(", " % ", ")"),
  POWER("(", " ^ ", ")"),
  NEGATE("(-", "", ")"),
  LIST("[", ", ", "]"),
  /** Pairs of a key, which is a constant, and a value. */
  MAP,
  INDEX("(", "[", "])"),
  /** A list, and where its slice starts and ends. */
  SLICE,
  FIELD,
  /** One of the {@link Builtin} functions. */
  FUNCTION,
  /** Pairs of a test and a value, and then the value for when none holds. */
  CASE,
  /** A local, a list and a test, like the next three. */
  ALL,
  ANY,
  NONE,
  SINGLE,
  /** A local, a list, a test and a value. */
  COMPREHENSION,
  /** The accumulator, its first value, a local, a list and the accumulator's next value. */
  REDUCE,
  /** As {@link #REDUCE}, and then the test after each step. */
  ALL_REDUCE,
  /** Whether a path returns to none of its nodes. */
  ACYCLIC;

  public final String prefix;
  public final String separator;
  public final String suffix;

  /** For an operator that is not written between its operands. */
  Operator() {
    this("", "", "");
  }

  Operator(String prefix, String separator, String suffix) {
    this.prefix = prefix;
    this.separator = separator;
    this.suffix = suffix;
  }

  public boolean isCommutative() {
    return this == OR || this == XOR || this == AND || this == EQUAL || this == UNEQUAL;
  }

  public boolean isQuantifier() {
    return this == ALL || this == ANY || this == NONE || this == SINGLE;
  }

  /** For a loop, where its local stands among its operands, with the list next. Otherwise -1. */
  public int localPosition() {
    return this == REDUCE || this == ALL_REDUCE
        ? 2
        : isQuantifier() || this == COMPREHENSION ? 0 : -1;
  }
}
