package org.dge.internal.query.tree;

/** A value that is bound once and referred to. Two symbols differ even if their names do not. */
public final class Symbol {
  /** What is known of the value before any data is read. */
  public enum Kind {
    NODE,
    RELATIONSHIP,
    /** What a repeated part of a pattern matched. */
    TRAIL,
    VALUE
  }

  private final String name;
  private final Kind kind;
  private final boolean nullable;

  public Symbol(String name, Kind kind, boolean nullable) {
    this.name = name;
    this.kind = kind;
    this.nullable = nullable;
  }

  public static Symbol value(String name) {
    return new Symbol(name, Kind.VALUE, true);
  }

  public Kind kind() {
    return kind;
  }

  public boolean isNullable() {
    return nullable;
  }

  public Expr ref() {
    return new Expr.Ref(this);
  }

  @Override
  public String toString() {
    return name;
  }
}
