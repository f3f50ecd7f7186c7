package org.dge.internal.query.code;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.dge.internal.query.data.Trail;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Symbol;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.Values;

/** Goes through the members of a list, with a symbol bound to each in turn. */
public abstract class Items {
  /** Evaluates the list, and returns false if it is null. */
  public abstract boolean open();

  public abstract boolean next();

  /** Binds the item in the compiler. A value that is no list is a list of itself, as in Cypher. */
  public static Items of(Expr list, Symbol item, Compiler compiler) {
    if (list instanceof Expr.Members members) {
      return ofTrail(members, item, compiler);
    }
    Code code = compiler.compile(list);
    Type type = code.facts().members();
    Cell cell = compiler.declare(item, type, Code.Facts.UNKNOWN);
    return new Items() {
      private Iterator<AnyValue> members = Collections.emptyIterator();

      @Override
      public boolean open() {
        AnyValue value = code.value();
        members = (value instanceof SequenceValue all ? all : List.of(value)).iterator();
        return !Values.NO_VALUE.equals(value);
      }

      @Override
      public boolean next() {
        if (!members.hasNext()) {
          return false;
        }
        compiler.meter.tick(4);
        if (type.hasBits()) {
          cell.bits = type.bits(members.next(), compiler.data);
        } else {
          cell.object = members.next();
        }
        return true;
      }
    };
  }

  private static Items ofTrail(Expr.Members list, Symbol item, Compiler compiler) {
    Supplier<Object> trail = compiler.compile(list.trail()).object();
    Cell cell = compiler.declare(item, Trails.typeOf(list), Code.Facts.UNKNOWN.nullable(false));
    return new Items() {
      private int[] members = {};
      private int place;
      private int end;

      @Override
      public boolean open() {
        if (!(trail.get() instanceof Trail found)) {
          return false;
        }
        members = list.ofNodes() ? found.nodes() : found.relationships();
        place = list.offset();
        end = found.relationships().length + list.offset();
        compiler.meter.tick(end);
        return true;
      }

      @Override
      public boolean next() {
        if (place >= end) {
          return false;
        }
        cell.bits = members[place];
        place += list.stride();
        return true;
      }
    };
  }
}
