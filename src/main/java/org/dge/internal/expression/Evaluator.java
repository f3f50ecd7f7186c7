package org.dge.internal.expression;

import org.dge.internal.problem.Binding;
import org.neo4j.values.AnyValue;

/** A compiled expression. */
@FunctionalInterface
interface Evaluator {
  AnyValue evaluate(Binding binding);
}
