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
  ABS("abs(", "", ")"),
  ID("id(", "", ")"),
  ELEMENT_ID("elementId(", "", ")"),
  LIST("[", ", ", "]");

  public final String prefix;
  public final String separator;
  public final String suffix;

  Operator(String prefix, String separator, String suffix) {
    this.prefix = prefix;
    this.separator = separator;
    this.suffix = suffix;
  }

  public boolean isCommutative() {
    return this == OR || this == XOR || this == AND || this == EQUAL || this == UNEQUAL;
  }
}
