package org.dge.internal.condition;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenCustomHashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.pattern.Element;
import org.dge.internal.pattern.Expr;
import org.dge.internal.query.Binding;
import org.neo4j.values.AnyValue;

/**
 * A condition on several elements that only Cypher can evaluate. Each tuple is asked once: the
 * search relies on getting the same answer again, even from rand().
 */
final class TupleMemo implements Evaluator {
  private static final int ENTRY_BYTES = 48;

  private final Environment environment;
  private final List<Element> elements;
  private final Delegate delegate;
  private final Map<long[], AnyValue> answers =
      new Object2ObjectOpenCustomHashMap<>(LongArrays.HASH_STRATEGY);

  TupleMemo(Environment environment, List<Element> elements, Expr condition) {
    this.environment = environment;
    this.elements = elements;
    this.delegate = new Delegate(environment, elements, List.of(condition), null);
  }

  @Override
  public AnyValue evaluate(Binding binding) {
    long[] ids = new long[elements.size()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = environment.id(elements.get(i), binding);
    }
    return answers.computeIfAbsent(ids, this::ask);
  }

  private AnyValue ask(long[] ids) {
    environment.meter().reserve(ENTRY_BYTES + (long) ids.length * Long.BYTES);
    return delegate.evaluate(ids, 1)[0];
  }
}
