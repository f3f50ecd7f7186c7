package org.dge.internal.query.code;

import static org.dge.internal.query.code.Type.NULL;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Quantifiers, comprehensions and {@code reduce}. */
final class Loops {
  private static final int BYTES_PER_MEMBER = 16;

  private Loops() {}

  static Code loop(Expr.Loop loop, Compiler outer) {
    Compiler inner = outer.fork();
    Items items = Items.of(loop.list(), loop.item(), inner);
    Code truth = inner.truth(loop.test());
    LongSupplier test = truth.bits();
    Code.Facts facts =
        Code.Facts.of(truth).nullable(true).failing(!(loop.list() instanceof Expr.Members));
    if (loop.kind() != Expr.Loop.Kind.COMPREHENSION) {
      boolean isAll = loop.kind() == Expr.Loop.Kind.ALL;
      return outer.typed(
          Type.BOOLEAN,
          facts,
          () -> !items.open() ? NULL : isAll ? all(items, test) : single(items, test));
    }
    Code value = inner.compile(loop.value());
    Held held = new Held(outer.meter);
    return Code.any(
        facts.failing(value.facts().mayFail()).listOf(value.type()),
        () -> {
          if (!items.open()) {
            return Values.NO_VALUE;
          }
          List<AnyValue> members = new ArrayList<>();
          for (long bytes = 0; items.next(); held.atLeast(bytes)) {
            if (test.getAsLong() == 1) {
              AnyValue member = value.value();
              members.add(member);
              bytes += BYTES_PER_MEMBER + member.estimatedHeapUsage();
            }
          }
          return VirtualValues.list(members.toArray(AnyValue[]::new));
        });
  }

  /** The state keeps its first value's type if each step gives that again. */
  static Code fold(Expr.Fold fold, Compiler outer) {
    Code first = outer.compile(fold.first());
    Compiler inner = outer.fork();
    Items items = Items.of(fold.list(), fold.item(), inner);
    boolean isSimple =
        Exprs.parts(fold.step())
            .noneMatch(part -> part instanceof Expr.Fold || part instanceof Expr.Subquery);
    Type guess = isSimple ? first.type() : Type.ANY;
    inner.declare(fold.state(), guess, Code.Facts.UNKNOWN);
    Code tried = inner.compile(fold.step());
    Type type = tried.type() == guess ? guess : Type.ANY;
    if (type != guess) {
      inner.declare(fold.state(), type, Code.Facts.UNKNOWN);
    }
    Code state = inner.code(fold.state());
    Runnable start = first.into(state.ownCell(), type);
    Runnable step =
        (type == guess ? tried : inner.compile(fold.step())).into(state.ownCell(), type);
    Runnable run =
        () -> {
          if (!items.open()) {
            state.ownCell().setNull();
            return;
          }
          start.run();
          while (items.next()) {
            step.run();
          }
        };
    return type.hasBits()
        ? outer.typed(
            type,
            Code.Facts.UNKNOWN,
            () -> {
              run.run();
              return state.ownCell().bits;
            })
        : Code.any(
            Code.Facts.UNKNOWN,
            () -> {
              run.run();
              return state.ownCell().object;
            });
  }

  private static long all(Items items, LongSupplier test) {
    long result = 1;
    while (items.next()) {
      long truth = test.getAsLong();
      if (truth == 0) {
        return 0;
      }
      result = truth == NULL ? NULL : result;
    }
    return result;
  }

  private static long single(Items items, LongSupplier test) {
    long found = 0;
    boolean unknown = false;
    while (items.next()) {
      long truth = test.getAsLong();
      if (truth == 1 && ++found > 1) {
        return 0;
      }
      unknown |= truth == NULL;
    }
    return unknown ? NULL : found;
  }
}
