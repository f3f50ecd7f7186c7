package org.dge.internal.problem;

import java.util.function.IntConsumer;

/** The nodes or relationships that each element can take in a match, and maybe more. */
public interface Domains {
  /** At least as many as {@link #forEach} gives. */
  long size(Element element);

  /** It may give a number more than once. */
  void forEach(Element element, IntConsumer action);
}
