package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import java.util.function.LongSupplier;
import org.dge.internal.column.Column;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.query.data.Dataset;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.data.RelationshipTable;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.store.kernel.ValueCodec;
import org.dge.internal.store.load.StoreReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.DurationValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * What expressions read of nodes and relationships: from columns if possible, or from the store.
 */
@SuppressWarnings("ReferenceEquality") // Null is a singleton.
final class Entities {
  private static final int STEPS_PER_STORE_READ = 256;

  private Entities() {}

  /** With {@code few} rows, a column is used only if it is at hand. */
  static Code property(Code owner, String key, boolean few, Compiler compiler) {
    Dataset data = compiler.data;
    if (!owner.type().isEntity()) {
      Field field = new Field(key, few, compiler);
      Code general = Code.any(Code.Facts.UNKNOWN, () -> field.of(owner.value()));
      return owner.type().isTime() ? Times.field(owner, key, general, compiler) : general;
    } else if (!data.isKey(key)) {
      return compiler.constant(Values.NO_VALUE);
    }
    boolean ofNode = owner.type() == Type.NODE;
    Column column = few ? data.columnAtHand(ofNode, key) : data.column(ofNode, key);
    LongSupplier number = owner.bits();
    Code.Facts facts = Code.Facts.of(owner).nullable(true);
    if (column == null) {
      return Code.any(facts, () -> stored(owner.value(), key, compiler));
    }
    Type type = Type.of(column);
    if (type == Type.ANY) {
      return Code.any(
          facts,
          () -> {
            long element = number.getAsLong();
            return element == NULL ? Values.NO_VALUE : ValueCodec.read(column, (int) element);
          });
    }
    facts =
        facts
            .nullable(owner.facts().nullable() || column.facts().gaps())
            .within(Math.max(Math.abs(column.facts().least()), Math.abs(column.facts().most())));
    Cell cell = owner.cell();
    if (cell == null) {
      return compiler.typed(type, facts, () -> read(column, number.getAsLong()));
    } else if (cell.adjacency == null || few) {
      return compiler.typed(type, facts, () -> read(column, cell.bits));
    }
    long[] aligned = data.aligned(cell.adjacency, key, compiler.meter);
    return compiler.typed(type, facts, new Read.OfEntry(cell, aligned));
  }

  static Code hasLabels(Code owner, LabelExpr labels, Compiler compiler) {
    Dataset data = compiler.data;
    if (owner.type() == Type.NODE) {
      boolean[] accepted = data.labelSets(labels);
      LongSupplier node = owner.bits();
      return compiler.typed(
          Type.BOOLEAN,
          Code.Facts.of(owner),
          () -> {
            long bits = node.getAsLong();
            return bits == NULL ? NULL : accepted[data.graph.labelSet((int) bits)] ? 1 : 0;
          });
    }
    return compiler.typed(
        Type.BOOLEAN,
        Code.Facts.of(owner).failing(!owner.type().isEntity()),
        () -> {
          AnyValue value = owner.value();
          if (value instanceof VirtualRelationshipValue link) {
            return labels.acceptsType(data.typeName(link(link, compiler).type()).stringValue())
                ? 1
                : 0;
          }
          long node = Type.NODE.bits(value, data);
          return node == NULL
              ? NULL
              : data.labelSets(labels)[data.graph.labelSet((int) node)] ? 1 : 0;
        });
  }

  static Code of(Fn function, Code owner, Compiler compiler) {
    Dataset data = compiler.data;
    Code general =
        Code.any(
            Code.Facts.of(owner).failing(!owner.type().isEntity()),
            () -> {
              AnyValue value = owner.value();
              return value == Values.NO_VALUE ? value : of(function, value, compiler);
            });
    if (function == Fn.ID) {
      return general.as(Type.INTEGER, data);
    } else if (owner.type() != Type.RELATIONSHIP
        || function == Fn.ELEMENT_ID
        || function == Fn.LABELS) {
      return general;
    }
    RelationshipTable table = data.relationships();
    LongSupplier link = owner.bits();
    if (function == Fn.TYPE) {
      return Code.any(
          general.facts(),
          () -> {
            long bits = link.getAsLong();
            return bits == NULL ? Values.NO_VALUE : data.typeName(table.types[(int) bits]);
          });
    }
    int[] nodes = function == Fn.START_NODE ? table.starts : table.ends;
    return compiler.typed(
        Type.NODE,
        general.facts(),
        () -> {
          long bits = link.getAsLong();
          return bits == NULL ? NULL : nodes[(int) bits];
        });
  }

  private static AnyValue of(Fn function, AnyValue entity, Compiler compiler) {
    Dataset data = compiler.data;
    if (function == Fn.ID || function == Fn.ELEMENT_ID) {
      long id = idOf(entity);
      return function == Fn.ID
          ? Values.longValue(id)
          : Values.ut8fOrNoValue(data.elementId(entity instanceof VirtualNodeValue, id));
    } else if (function == Fn.LABELS) {
      return data.labelsOf((int) Type.NODE.bits(entity, data));
    } else if (entity instanceof VirtualRelationshipValue relationship) {
      StoreReader.Link link = link(relationship, compiler);
      return function == Fn.TYPE
          ? data.typeName(link.type())
          : VirtualValues.node(function == Fn.START_NODE ? link.start() : link.end());
    }
    throw mismatch(entity);
  }

  private static StoreReader.Link link(VirtualRelationshipValue relationship, Compiler compiler) {
    Dataset data = compiler.data;
    RelationshipTable table = data.relationships();
    int number = table.find(relationship.id());
    StoreReader.Link link =
        number < 0
            ? data.fromStore(store -> store.reader().link(relationship.id()))
            : new StoreReader.Link(
                data.graph.id(table.starts[number]),
                data.graph.id(table.ends[number]),
                table.types[number]);
    if (link == null) {
      throw new Doubt("A relationship is not in the database.");
    }
    return link;
  }

  private static long read(Column column, long number) {
    return number == NULL ? NULL : column.bits((int) number);
  }

  static AnyValue stored(AnyValue entity, String key, Compiler compiler) {
    if (entity == Values.NO_VALUE) {
      return entity;
    }
    compiler.meter.tick(STEPS_PER_STORE_READ);
    return compiler.data.fromStore(
        store -> store.property(entity instanceof VirtualNodeValue, idOf(entity), key));
  }

  private static long idOf(AnyValue entity) {
    long id =
        entity instanceof VirtualNodeValue node
            ? node.id()
            : entity instanceof VirtualRelationshipValue link ? link.id() : -1;
    // A virtual entity has a negative id, and only Cypher can read it.
    if (id < 0) {
      throw mismatch(entity);
    }
    return id;
  }

  private static Doubt mismatch(AnyValue value) {
    return new Doubt(
        "Type mismatch: expected a stored node or relationship but was " + Fields.describe(value));
  }

  /** A key of a value whose type is not known beforehand. */
  private static final class Field {
    /** After so many reads from the store, the column is worth having. */
    private static final int FEW_READS = 512;

    private final String key;
    private final boolean few;
    private final Compiler compiler;
    private final @Nullable Column[] columns = new Column[2];
    private final long[] reads = new long[2];

    Field(String key, boolean few, Compiler compiler) {
      this.key = key;
      this.few = few;
      this.compiler = compiler;
    }

    AnyValue of(AnyValue owner) {
      if (owner instanceof MapValue map) {
        return map.get(key);
      } else if (owner instanceof TemporalValue<?, ?> time) {
        return Functions.guarded(() -> time.get(key), compiler.meter);
      } else if (owner instanceof DurationValue duration) {
        return Functions.guarded(() -> duration.get(key), compiler.meter);
      } else if (owner instanceof PointValue point) {
        return Functions.guarded(() -> point.get(key), compiler.meter);
      }
      return owner == Values.NO_VALUE ? owner : ofEntity(owner);
    }

    private AnyValue ofEntity(AnyValue entity) {
      Dataset data = compiler.data;
      long id = idOf(entity);
      int side = entity instanceof VirtualNodeValue ? 1 : 0;
      if (++reads[side] == FEW_READS && !few) {
        columns[side] = data.column(side == 1, key);
      }
      Column column = columns[side];
      int number =
          column == null ? -1 : side == 1 ? data.graph.find(id) : data.relationships().find(id);
      return column == null || number < 0
          ? stored(entity, key, compiler)
          : ValueCodec.read(column, number);
    }
  }
}
