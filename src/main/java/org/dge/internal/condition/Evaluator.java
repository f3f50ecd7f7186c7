package org.dge.internal.condition;

import org.dge.internal.query.Binding;
import org.neo4j.values.AnyValue;

/** A compiled expression. */
@FunctionalInterface
interface Evaluator {
  AnyValue evaluate(Binding binding);
}
