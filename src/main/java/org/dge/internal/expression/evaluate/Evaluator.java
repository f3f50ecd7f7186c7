package org.dge.internal.expression.evaluate;

import org.dge.internal.problem.Binding;
import org.neo4j.values.AnyValue;

/** A compiled expression. */
@FunctionalInterface
public interface Evaluator {
  AnyValue evaluate(Binding binding);
}
