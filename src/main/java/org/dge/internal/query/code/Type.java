package org.dge.internal.query.code;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import org.dge.internal.column.Column;
import org.dge.internal.graph.Graph;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.store.kernel.ValueCodec;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.DateTimeValue;
import org.neo4j.values.storable.DateValue;
import org.neo4j.values.storable.DoubleValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.LocalDateTimeValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/** What some code is known to give, null aside. All but the last two fit in 64 bits. */
public enum Type {
  NODE,
  RELATIONSHIP,
  BOOLEAN,
  INTEGER,
  FLOAT,
  DATE,
  /** In UTC. Equal moments in different zones differ. */
  DATE_TIME,
  LOCAL_DATE_TIME,
  TRAIL,
  ANY;

  /** The bits of null. */
  public static final long NULL = Column.MISSING;

  public boolean hasBits() {
    return this != TRAIL && this != ANY;
  }

  public boolean isEntity() {
    return this == NODE || this == RELATIONSHIP;
  }

  public boolean isNumber() {
    return this == INTEGER || this == FLOAT;
  }

  public boolean isTime() {
    return this == DATE || this == DATE_TIME || this == LOCAL_DATE_TIME;
  }

  /** Whether its bits are integers that compare as its values do. */
  public boolean isExact() {
    return this == INTEGER || isTime();
  }

  /** The type that holds the value without loss. An entity may be outside the graph. */
  static Type of(AnyValue value) {
    Type type = value instanceof BooleanValue ? BOOLEAN : of(ValueCodec.kindOf(value));
    return switch (type) {
      case BOOLEAN, ANY -> type;
      case FLOAT -> value instanceof DoubleValue real && !Double.isNaN(real.value()) ? FLOAT : ANY;
      default ->
          ValueCodec.bitsOf(value, ValueCodec.kindOf(value)) == Column.STRAY
                  || (value instanceof DateTimeValue time
                      && !time.asObjectCopy().getZone().equals(ZoneOffset.UTC))
              ? ANY
              : type;
    };
  }

  /** The type of every value of a column. */
  public static Type of(Column column) {
    return column.facts().strays() || !ValueCodec.isPlain(column) ? ANY : of(column.kind());
  }

  private static Type of(Column.Kind kind) {
    return switch (kind) {
      case INTEGER -> INTEGER;
      case FLOAT -> FLOAT;
      case DATE -> DATE;
      case DATE_TIME -> DATE_TIME;
      case LOCAL_DATE_TIME -> LOCAL_DATE_TIME;
      case LOCAL_TIME, OBJECT -> ANY;
    };
  }

  public AnyValue value(long bits, Graph graph) {
    if (bits == NULL) {
      return Values.NO_VALUE;
    }
    return switch (this) {
      case NODE -> VirtualValues.node(graph.id((int) bits));
      case RELATIONSHIP -> VirtualValues.relationship(graph.relationshipId((int) bits));
      case BOOLEAN -> Values.booleanValue(bits != 0);
      case INTEGER -> Values.longValue(bits);
      case FLOAT -> Values.doubleValue(Double.longBitsToDouble(bits));
      case DATE -> DateValue.epochDate(bits);
      case DATE_TIME ->
          DateTimeValue.datetime(Instant.ofEpochSecond(0, bits).atZone(ZoneOffset.UTC));
      case LOCAL_DATE_TIME ->
          LocalDateTimeValue.localDateTime(
              LocalDateTime.ofInstant(Instant.ofEpochSecond(0, bits), ZoneOffset.UTC));
      case TRAIL, ANY -> throw new IllegalStateException(this + " has no bits");
    };
  }

  /** Throws {@link Doubt} if the value is of another type, or is an entity outside the graph. */
  @SuppressWarnings("ReferenceEquality") // Null is a singleton.
  public long bits(AnyValue value, Dataset data) {
    if (value == Values.NO_VALUE) {
      return NULL;
    }
    long bits = NULL;
    if (this == NODE && value instanceof VirtualNodeValue node) {
      bits = data.find(node);
    } else if (this == RELATIONSHIP && value instanceof VirtualRelationshipValue link) {
      bits = data.relationships().find(link.id());
    } else if (this == BOOLEAN && value instanceof BooleanValue truth) {
      bits = truth.booleanValue() ? 1 : 0;
    } else if (this == INTEGER && value instanceof IntegralValue number) {
      bits = number.longValue();
    } else if (this == FLOAT && value instanceof DoubleValue number) {
      bits = Double.doubleToLongBits(number.value());
    } else if (isTime() && of(value) == this) {
      bits = ValueCodec.bitsOf(value, ValueCodec.kindOf(value));
    }
    if (bits == NULL || (isEntity() && bits < 0)) {
      throw new Doubt(
          "Type mismatch: expected "
              + name().toLowerCase(Locale.ROOT)
              + " but was "
              + Fields.describe(value));
    }
    return bits;
  }
}
