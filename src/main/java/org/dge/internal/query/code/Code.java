package org.dge.internal.query.code;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.dge.internal.graph.Graph;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Trail;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/**
 * An expression, ready to run, with what is known of all its values.
 *
 * @param bits its value, if its type has bits
 * @param object its value in any case: Neo4j's own, or a {@link Trail}
 * @param cell the cell that it does nothing but read, if any
 */
public record Code(
    Type type, LongSupplier bits, Supplier<Object> object, Facts facts, @Nullable Cell cell) {
  private static long noBits() {
    throw new IllegalStateException("The value has no bits");
  }

  /**
   * What holds for every row.
   *
   * @param magnitude no value's bits, or float, lie further from zero
   * @param members for a list, the type of each member
   */
  public record Facts(
      boolean nullable, boolean mayFail, double magnitude, Type members, boolean constant) {
    public static final Facts UNKNOWN =
        new Facts(true, true, Double.POSITIVE_INFINITY, Type.ANY, false);

    /** For what is null if an operand is, and fails only if one does. */
    public static Facts of(Code... operands) {
      boolean nullable = false;
      boolean mayFail = false;
      for (Code operand : operands) {
        nullable |= operand.facts.nullable;
        mayFail |= operand.facts.mayFail;
      }
      return new Facts(nullable, mayFail, Double.POSITIVE_INFINITY, Type.ANY, false);
    }

    public Facts nullable(boolean may) {
      return new Facts(may, mayFail, magnitude, members, constant);
    }

    public Facts failing(boolean may) {
      return new Facts(nullable, mayFail || may, magnitude, members, constant);
    }

    public Facts within(double most) {
      return new Facts(nullable, mayFail, most, members, constant);
    }

    public Facts listOf(Type type) {
      return new Facts(nullable, mayFail, magnitude, type, constant);
    }

    /** For the same value once it stands in a cell. */
    public Facts stored() {
      return new Facts(nullable, false, magnitude, members, false);
    }
  }

  public static Code typed(Type type, Facts facts, Graph graph, LongSupplier bits) {
    return new Code(type, bits, () -> type.value(bits.getAsLong(), graph), facts, null);
  }

  public static Code any(Facts facts, Supplier<Object> value) {
    return new Code(Type.ANY, Code::noBits, value, facts, null);
  }

  public static Code constant(AnyValue value, Dataset data) {
    Type type = Type.of(value);
    long bits = type.hasBits() ? type.bits(value, data) : Type.NULL;
    double magnitude = Math.abs(type == Type.FLOAT ? Double.longBitsToDouble(bits) : (double) bits);
    Facts facts = new Facts(value.equals(Values.NO_VALUE), false, magnitude, Type.ANY, true);
    return new Code(type, () -> bits, () -> value, facts, null);
  }

  /** Reads a new cell. */
  public static Code stored(Type type, Facts facts, Graph graph) {
    Cell cell = new Cell();
    cell.isEntity = type.isEntity();
    return type.hasBits()
        ? new Code(
            type, new Read.OfCell(cell), () -> type.value(cell.bits, graph), facts.stored(), cell)
        : new Code(type, Code::noBits, () -> cell.object, facts.stored(), cell);
  }

  Code failing(boolean may) {
    return new Code(type, bits, object, facts.failing(may), null);
  }

  public AnyValue value() {
    return (AnyValue) object.get();
  }

  public Cell ownCell() {
    return requireNonNull(cell);
  }

  public boolean isConstantNull() {
    return facts.constant && facts.nullable;
  }

  @SuppressWarnings("ReferenceEquality") // Null is a singleton.
  public boolean isNull() {
    return type.hasBits() ? bits.getAsLong() == Type.NULL : object.get() == Values.NO_VALUE;
  }

  /** What puts its value into a cell that has that type. */
  public Runnable into(Cell target, Type cellType) {
    return cellType.hasBits()
        ? () -> target.bits = bits.getAsLong()
        : () -> target.object = object.get();
  }

  /** The same as that type. It fails on a value of another. */
  public Code as(Type wanted, Dataset data) {
    return wanted == type || isConstantNull()
        ? new Code(wanted, bits, object, facts, wanted == type ? cell : null)
        : typed(
            wanted,
            facts.failing(true).stored().failing(true),
            data.graph,
            () -> wanted.bits(value(), data));
  }

  /** The type that all have, if a null constant may have any. */
  public static Type common(List<Code> codes) {
    List<Type> types =
        codes.stream().filter(code -> !code.isConstantNull()).map(Code::type).distinct().toList();
    return types.size() == 1 ? types.get(0) : Type.ANY;
  }
}
