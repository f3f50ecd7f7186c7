package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.Supplier;
import org.dge.internal.graph.Graph;
import org.dge.internal.query.data.Trail;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Fn;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Expressions that read a {@link Trail}. */
final class Trails {
  private Trails() {}

  static Type typeOf(Expr.Members members) {
    return members.ofNodes() ? Type.NODE : Type.RELATIONSHIP;
  }

  /** Null if the expression is not one of them. */
  static @Nullable Code compile(Expr expr, Compiler compiler) {
    if (expr instanceof Expr.Members members) {
      return list(members, compiler);
    } else if (expr instanceof Expr.Path path) {
      return path(path.operands().stream().map(compiler::compile).toArray(Code[]::new), compiler);
    } else if (expr.is(Fn.HOPS)) {
      Code trail = compiler.compile(expr.operand(0));
      // A search that keeps no trail binds its length.
      return trail.type() == Type.INTEGER
          ? trail
          : compiler.typed(
              Type.INTEGER,
              Code.Facts.of(trail).within(Integer.MAX_VALUE),
              () ->
                  trail.object().get() instanceof Trail found
                      ? found.relationships().length
                      : NULL);
    } else if (expr.is(Fn.INDEX) && expr.operand(0) instanceof Expr.Members members) {
      return member(
          members, compiler.compile(expr.operand(1)).as(Type.INTEGER, compiler.data), compiler);
    } else if (!expr.is(Fn.APART) && !expr.is(Fn.AVOIDS)) {
      return null;
    }
    Code one = compiler.compile(expr.operand(0));
    Code other = compiler.compile(expr.operand(1));
    return one.type() == Type.TRAIL
        ? apart(one, other, expr.is(Fn.AVOIDS), compiler)
        : other.type() == Type.TRAIL ? apart(other, one, expr.is(Fn.AVOIDS), compiler) : null;
  }

  private static Code list(Expr.Members list, Compiler compiler) {
    Code trail = compiler.compile(list.trail());
    Type type = typeOf(list);
    return Code.any(
        Code.Facts.of(trail).listOf(type),
        () -> {
          if (!(trail.object().get() instanceof Trail found)) {
            return Values.NO_VALUE;
          }
          AnyValue[] members = new AnyValue[found.relationships().length / list.stride()];
          Arrays.setAll(members, round -> type.value(at(list, found, round), compiler.data.graph));
          compiler.meter.tick(members.length);
          return VirtualValues.list(members);
        });
  }

  private static Code member(Expr.Members list, Code index, Compiler compiler) {
    Supplier<Object> trail = compiler.compile(list.trail()).object();
    return compiler.typed(
        typeOf(list),
        Code.Facts.of(index).nullable(true),
        () -> {
          long round = index.bits().getAsLong();
          if (round == NULL || !(trail.get() instanceof Trail found)) {
            return NULL;
          }
          int rounds = found.relationships().length / list.stride();
          round += round < 0 ? rounds : 0;
          return round < 0 || round >= rounds ? NULL : at(list, found, (int) round);
        });
  }

  private static int at(Expr.Members list, Trail trail, int round) {
    return (list.ofNodes() ? trail.nodes() : trail.relationships())
        [round * list.stride() + list.offset()];
  }

  private static Code apart(Code trail, Code other, boolean ofNodes, Compiler compiler) {
    return compiler.typed(
        Type.BOOLEAN,
        Code.Facts.of(trail, other),
        () -> {
          Trail own = (Trail) trail.object().get();
          int[] rivals =
              other.type() != Type.TRAIL
                  ? new int[] {(int) other.bits().getAsLong()}
                  : ofNodes
                      ? ((Trail) other.object().get()).nodes()
                      : ((Trail) other.object().get()).relationships();
          int skipped = ofNodes && other.type() == Type.TRAIL ? 1 : 0;
          for (int place = skipped; place < rivals.length - skipped; place++) {
            compiler.meter.tick(own.nodes().length);
            if (ofNodes ? own.passes(rivals[place]) : own.has(rivals[place])) {
              return 0;
            }
          }
          return 1;
        });
  }

  private static Code path(Code[] parts, Compiler compiler) {
    Graph graph = compiler.data.graph;
    for (int place = 0; place < parts.length; place += 2) {
      parts[place] = parts[place].as(Type.NODE, compiler.data);
    }
    return Code.any(
        Code.Facts.of(parts),
        () -> {
          if (Arrays.stream(parts).anyMatch(Code::isNull)) {
            return Values.NO_VALUE;
          }
          LongArrayList nodes = LongArrayList.of(graph.id((int) parts[0].bits().getAsLong()));
          LongArrayList links = new LongArrayList();
          for (int leg = 1; leg < parts.length; leg += 2) {
            if (parts[leg].type() != Type.TRAIL) {
              links.add(graph.relationshipId((int) parts[leg].bits().getAsLong()));
              nodes.add(graph.id((int) parts[leg + 1].bits().getAsLong()));
              continue;
            }
            Trail trail = (Trail) parts[leg].object().get();
            for (int hop = 0; hop < trail.relationships().length; hop++) {
              links.add(graph.relationshipId(trail.relationships()[hop]));
              nodes.add(graph.id(trail.nodes()[hop + 1]));
            }
          }
          compiler.meter.tick(nodes.size());
          return VirtualValues.pathReference(nodes.toLongArray(), links.toLongArray());
        });
  }
}
