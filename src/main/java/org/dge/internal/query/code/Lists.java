package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.dge.internal.pattern.Fields;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.tree.Fn;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;
import org.neo4j.values.virtual.VirtualValues;

/** Lists and maps that are written out, indexed or searched. */
@SuppressWarnings("ReferenceEquality") // Null is a singleton, and a list is known by its identity.
final class Lists {
  private Lists() {}

  static Code of(Fn function, Code[] operands, Compiler compiler) {
    if (function == Fn.LIST) {
      Held held = new Held(compiler.meter);
      return Code.any(
          Code.Facts.of(operands).nullable(false).listOf(Code.common(List.of(operands))),
          () -> charged(VirtualValues.list(values(operands)), held));
    } else if (function == Fn.IN) {
      Membership members = new Membership(operands[0], operands[1], compiler);
      return compiler.typed(Type.BOOLEAN, Code.Facts.of(operands).nullable(true), members::test);
    }
    Code member =
        Code.any(
            Code.Facts.UNKNOWN, () -> index(operands[0].value(), operands[1].value(), compiler));
    Type type = operands[0].facts().members();
    return type == Type.ANY ? member : member.as(type, compiler.data);
  }

  static Code map(List<String> keys, Code[] operands, Compiler compiler) {
    String[] names = keys.toArray(String[]::new);
    Held held = new Held(compiler.meter);
    return Code.any(
        Code.Facts.of(operands).nullable(false),
        () -> charged(VirtualValues.map(names, values(operands)), held));
  }

  private static AnyValue charged(AnyValue value, Held held) {
    held.atLeast(value.estimatedHeapUsage());
    return value;
  }

  private static AnyValue[] values(Code[] operands) {
    AnyValue[] values = new AnyValue[operands.length];
    for (int place = 0; place < values.length; place++) {
      values[place] = operands[place].value();
    }
    return values;
  }

  private static AnyValue index(AnyValue owner, AnyValue index, Compiler compiler) {
    if (owner == Values.NO_VALUE || index == Values.NO_VALUE) {
      return Values.NO_VALUE;
    } else if (index instanceof TextValue key) {
      return owner instanceof MapValue map
          ? map.get(key.stringValue())
          : Entities.stored(owner, key.stringValue(), compiler);
    } else if (owner instanceof SequenceValue list && index instanceof IntegralValue number) {
      long place =
          number.longValue() < 0 ? number.longValue() + list.actualSize() : number.longValue();
      return place < 0 || place >= list.actualSize() ? Values.NO_VALUE : list.value(place);
    }
    throw new Doubt(
        "Type mismatch: " + Fields.describe(owner) + " has no element " + Fields.describe(index));
  }

  /** {@code IN}. A long list that comes a second time becomes a set. */
  private static final class Membership {
    private static final int LONG_LIST = 6;
    private static final int BYTES_PER_MEMBER = 48;

    private final Code item;
    private final Code list;
    private final Compiler compiler;
    private final Held held;
    private final LongOpenHashSet bits = new LongOpenHashSet();
    private final Set<AnyValue> values = new HashSet<>();
    private AnyValue last = Values.NO_VALUE;
    private boolean isTried;
    private boolean isSet;

    Membership(Code item, Code list, Compiler compiler) {
      this.item = item;
      this.list = list;
      this.compiler = compiler;
      this.held = new Held(compiler.meter);
    }

    long test() {
      AnyValue members = list.value();
      if (members != last) {
        last = members;
        isTried = false;
        isSet = false;
      } else if (!isTried) {
        isTried = true;
        isSet = members instanceof SequenceValue all && all.actualSize() >= LONG_LIST && fill(all);
      }
      if (isSet && hasBits()) {
        long own = item.bits().getAsLong();
        return own == NULL ? NULL : bits.contains(own) ? 1 : 0;
      }
      AnyValue value = item.value();
      return isSet && isPlain(value) ? (values.contains(value) ? 1 : 0) : search(value, members);
    }

    private long search(AnyValue value, AnyValue members) {
      if (members == Values.NO_VALUE) {
        return NULL;
      }
      long answer = 0;
      for (AnyValue member : members instanceof SequenceValue all ? all : List.of(members)) {
        compiler.meter.tick(Functions.steps(member));
        long same = Comparisons.general(Fn.EQUAL, value, member);
        if (same == 1) {
          return 1;
        }
        answer = same == NULL ? NULL : answer;
      }
      return answer;
    }

    private boolean hasBits() {
      return item.type() == Type.NODE || item.type() == Type.INTEGER;
    }

    /** Returns false if a member compares in a way that a set does not. */
    private boolean fill(SequenceValue members) {
      bits.clear();
      bits.trim();
      values.clear();
      long count = 0;
      for (AnyValue member : members) {
        compiler.meter.tick(BYTES_PER_MEMBER / 2);
        held.atLeast(BYTES_PER_MEMBER * ++count);
        if (!isPlain(member)) {
          return false;
        } else if (!hasBits()) {
          values.add(member);
        } else if (item.type() == Type.NODE && member instanceof VirtualNodeValue node) {
          bits.add(compiler.data.find(node));
        } else if (item.type() == Type.INTEGER && member instanceof IntegralValue number) {
          bits.add(number.longValue());
        }
      }
      return true;
    }

    private static boolean isPlain(AnyValue value) {
      return value instanceof IntegralValue
          || value instanceof TextValue
          || value instanceof VirtualNodeValue
          || value instanceof VirtualRelationshipValue;
    }
  }
}
