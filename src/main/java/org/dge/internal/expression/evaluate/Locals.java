package org.dge.internal.expression.evaluate;

import java.util.IdentityHashMap;
import org.dge.internal.pattern.Limits;
import org.dge.internal.problem.Binding;
import org.neo4j.values.AnyValue;

/** One thread's loop variables, by level. An entity has its number too. */
public final class Locals {
  public final AnyValue[] values = new AnyValue[Limits.LOOP_VARIABLES];
  final int[] numbers = new int[Limits.LOOP_VARIABLES];

  /** The bytes that each operator has been charged. */
  final IdentityHashMap<Cost, long[]> held = new IdentityHashMap<>(4);

  public static Locals of(Binding binding) {
    if (binding.scratch(0) instanceof Locals known) {
      return known;
    }
    Locals locals = new Locals();
    binding.setScratch(0, locals);
    return locals;
  }
}
