package org.dge.internal.expression.compile;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.expression.evaluate.Evaluator;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.ListValue;

/**
 * What Cypher computes for each node or relationship that an element can take. It is loaded in
 * batches before it is asked, and then kept, so that a call never sees it change.
 */
public final class ElementValues implements Evaluator {
  private static final int ENTRY_BYTES = 48;
  private static final int BATCH = 1 << 13;

  private final Element element;
  private final Delegate delegate;
  private final int slot;
  private final Binding probe;
  private final Int2ObjectOpenHashMap<AnyValue> values = new Int2ObjectOpenHashMap<>();
  private final IntArrayList pending = new IntArrayList();

  ElementValues(Environment environment, Element element, Delegate delegate) {
    this.element = element;
    this.delegate = delegate;
    this.slot = environment.layout().slot(element);
    this.probe = environment.layout().newBinding(environment.meter());
  }

  Element element() {
    return element;
  }

  @Override
  public AnyValue evaluate(Binding binding) {
    return requireNonNull(
        values.get(binding.slots(element.isNode())[slot]),
        "dge asked for a value that Cypher had not computed");
  }

  public void load(Domains domains) {
    domains.forEach(element, this::add);
    flush();
  }

  public void load(int[] numbers) {
    Arrays.stream(numbers).forEach(this::add);
    flush();
  }

  public void validate() {
    delegate.validate();
  }

  private void add(int number) {
    if (values.putIfAbsent(number, Values.NO_VALUE) == null) {
      pending.add(number);
    }
    if (pending.size() == BATCH) {
      flush();
    }
  }

  private void flush() {
    List<ListValue> tuples = new ArrayList<>();
    pending.forEach(
        number -> {
          probe.slots(element.isNode())[slot] = number;
          tuples.add(delegate.tuple(probe));
        });
    AnyValue[] answers = delegate.evaluate(tuples);
    for (int i = 0; i < answers.length; i++) {
      probe.meter.reserve(ENTRY_BYTES);
      values.put(pending.getInt(i), answers[i]);
    }
    pending.clear();
  }
}
