package org.dge.internal.engine.walk;

import java.util.List;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;
import org.jspecify.annotations.Nullable;

/** A value that is carried along a repeated part from left to right, and can end a path early. */
public interface Fold {
  int repeat();

  /** What it reads: elements of each repetition, and fixed ones. */
  List<Element> elements();

  Object start(Binding binding);

  /** The value after the binding's repetition, or null if no match can go on from here. */
  @Nullable Object step(Object carried, Binding binding);

  /** The same as a test of a complete match, for a walk that cannot carry it. */
  Check whole();
}
