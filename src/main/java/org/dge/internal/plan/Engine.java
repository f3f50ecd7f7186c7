package org.dge.internal.plan;

import java.util.Set;
import org.dge.internal.engine.sets.Search;
import org.dge.internal.engine.walk.Inequality;
import org.dge.internal.engine.walk.Walker;

/** A way to find the matches of one variant, but for its late conditions and its {@link Sieve}s. */
interface Engine {
  /** Does all that reads the database. It must come before {@link #open} and {@link #visit}. */
  void prepare();

  /** How many nodes a vertex is left with, after {@link #prepare}. */
  long candidates(int vertex);

  /** A vertex that has no candidate, or -1. */
  int exhaustedVertex();

  /** The keys that it seeks by. */
  Set<Inequality.Key> sought();

  Cursor open(Walker.Rows rows, boolean needsRelationships, int threads);

  /** Counts the rows one by one. */
  Search.Tally visit(long limit);

  /** Counts the rows with every shortcut. It prepares what it needs. */
  long count(long limit);

  /**
   * As {@link #count}, for each group. Returns false, and adds nothing, if it has no better way
   * than {@link #open}.
   */
  boolean countBy(Groups groups);
}
